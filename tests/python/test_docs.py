"""The examples in the manual and in the docstrings are run."""

import doctest
import importlib
import pkgutil

import vecpack


def test_the_manual(root, monkeypatch):
    monkeypatch.chdir(root)
    text = (root / "docs/python.md").read_text().replace("```", "")
    test = doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(test)
    assert failed == 0 and tried > 5


def test_the_docstrings():
    modules = [importlib.import_module(f"vecpack.{it.name}") for it in pkgutil.iter_modules(vecpack.__path__)]
    results = [doctest.testmod(module) for module in [vecpack, *modules]]
    assert sum(result.failed for result in results) == 0 and sum(result.attempted for result in results) > 5
    for module in (vecpack, vecpack.generate):
        assert all(getattr(module, name).__doc__ for name in module.__all__)
