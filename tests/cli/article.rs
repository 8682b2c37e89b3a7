//! The article on the paper: its verdicts, and the ties between its sentences and the outcomes.

use insta::assert_snapshot;

use crate::paper::{file, names, said, stored_outcomes};
use crate::sandbox::{Sandbox, project_file};

const FORMS: [&str; 3] = ["report/README.md", "report/index.html", "report/report.tex"];

/// The part of the appendix on one claim.
fn details<'a>(article: &'a str, id: &str) -> &'a str {
    let rest = article.split_once(&format!("<a id=\"claim-{id}\"></a>")).unwrap().1;
    rest.split("<a id=").next().unwrap()
}

/// A note would mean that a study is out of date, or that a number or a sentence is missing.
#[test]
fn the_article_is_whole_and_current() {
    assert!(!said().contains("note:"), "{}", said());
    assert!(
        FORMS.iter().all(|form| !file(form).contains("out of date") && !file(form).contains("is withheld"))
    );
}

#[test]
fn it_is_rebuilt_from_the_outcomes_alone() {
    let sandbox = stored_outcomes();
    sandbox.run("report").ok();
    let rebuilt = sandbox.files("");
    assert!(rebuilt.keys().map(|path| path.to_str().unwrap()).eq(names()));
    assert!(rebuilt.iter().all(|(path, content)| content == file(path.to_str().unwrap())));
}

#[test]
fn the_projects_pages_link_only_to_files_that_exist() {
    // The packaged crate has no report, so the pages are those of a checkout that has just made one.
    let sandbox = Sandbox::checkout().with_copy("docs", "docs").with_copy("data/examples", "data/examples");
    names().for_each(|path| sandbox.write(path, file(path)));
    sandbox.write("README.md", std::fs::read(project_file("README.md")).unwrap());
    sandbox.write("report/report.pdf", "`just pdf` makes this");
    let docs = sandbox.files("docs").into_keys().map(|page| format!("docs/{}", page.display()));
    let mut links = 0;
    for page in docs.chain(
        ["README.md", "report/README.md", "report/artifact.md", "report/paper-tables.md"].map(str::to_owned),
    ) {
        let (text, folder) = (sandbox.read(&page), std::path::Path::new(&page).parent().unwrap());
        let targets = text.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap());
        for target in targets.filter(|target| !target.contains(':')).map(|target| folder.join(target)) {
            let places = [sandbox.path(""), project_file("").into()];
            assert!(places.iter().any(|root| root.join(&target).exists()), "{page} links to {target:?}");
            links += 1;
        }
    }
    assert!(links > 100);
}

#[test]
fn verdicts() {
    assert_snapshot!(file("report/tables/verdicts.md"));
}

/// The expected values were computed apart from vecpack, from the outcome files.
#[test]
fn statements_are_measured_as_they_are_worded() {
    let article = file("report/README.md");
    for (id, expected) in [
        ("bound-never-attained", "Reproduces: **contradicted**. We find 8 of 216 under every seed."),
        ("l2-always-better", "wins on 15 and loses on 2"),
        ("positive-correlation-best", "Reproduces: **not checkable**."),
        (
            "positive-correlation-best",
            "**inconclusive**. We find 5.4 of 54 (0 to 11). The rule is met under 0 of 30 seeds.",
        ),
        ("positive-correlation-ffd", "Generalises: **confirmed**. We find 65.9%"),
        ("improve-both", "Reproduces: **confirmed**. We find 98.8 of 360 (92 to 105)."),
        ("four-dimensions-ffd", "beat FFD give 82.1% (77.8% to 87.5%)."),
        (
            "six-dimensions-best",
            "Reproduces: **inconclusive**. We find 42.4% (37.5% to 47.2%). The rule is met under 1 of",
        ),
        ("six-dimensions-best", "Generalises: **inconclusive**. We find 37.9% (29.2% to 45.8%)."),
        ("two-dimensions", "they need 2.0"),
        (
            "planted-small",
            "Reproduces: **inconclusive**. We find 52.3% (30% to 70%). The rule is met under 11 of 30 seeds.",
        ),
        ("planted-small", "Generalises: **inconclusive**. We find 35.3% (0% to 80%)."),
        ("weak-bound", "On 110 of them we prove"),
    ] {
        assert!(details(article, id).contains(expected), "{expected} is not in {}", details(article, id));
    }
}

#[test]
fn every_form_has_the_papers_tables_once_and_linked_from_the_top() {
    for (form, link, place) in [
        (FORMS[0], "](#table-paper-tableN)", "<a id=\"table-paper-tableN\">"),
        (FORMS[1], "href=\"#table-paper-tableN\"", "id=\"table-paper-tableN\""),
        (FORMS[2], "[tab:paper-tableN]", "{N}\\input{tables/paper-tableN.tex}"),
    ] {
        let text = file(form);
        for number in (1..=7).map(|number| number.to_string()) {
            assert!(text.find(&link.replace('N', &number)).unwrap() < text.find("A cloud provider").unwrap());
            assert_eq!(text.matches(&place.replace('N', &number)).count(), 1, "{form}");
        }
        assert!(text.contains("replication-agreement") && !text.contains("??"), "{form}");
        assert!(text.contains(concat!("Version ", env!("CARGO_PKG_VERSION"), ", ")), "{form}");
    }
    // No other table has one of the paper's numbers.
    assert_eq!(file(FORMS[0]).matches("**Table 3. ").count(), 1);
}

#[test]
fn the_article_and_its_numbers_name_each_other() {
    let [prose, data] = ["md", "yaml"]
        .map(|it| std::fs::read_to_string(project_file(&format!("templates/article.{it}"))).unwrap());
    let (findings, rest) = data.split_once("\nnumbers:\n").unwrap();
    let numbers = rest.split_once("\nbibliography:").unwrap().0.lines();
    let text = prose + findings;
    let checks: Vec<&str> =
        text.split("checked(by=\"").skip(1).flat_map(|it| it.split('"').next().unwrap().split(' ')).collect();
    for (name, measure) in numbers.filter_map(|line| line.trim().split_once(": {")) {
        let has_rule =
            ["above:", "below:", "at_least:", "at_most:"].iter().any(|rule| measure.contains(rule));
        let is_shown = ["n", "full"].iter().any(|it| text.contains(&format!("{{{{ {it}.{name} }}}}")));
        assert!(if has_rule { checks.contains(&name) } else { is_shown }, "nothing uses `{name}`");
    }
}

#[test]
fn verdicts_and_sentences_follow_the_outcomes() {
    const SENTENCE: &str = "tend to beat";
    let verdict = "improve on both FFD and GH. | confirmed |";
    assert!(FORMS.iter().all(|form| file(form).contains(SENTENCE)) && file(FORMS[0]).contains(verdict));

    // Now the new algorithms of one study are a poor one.
    let study = "seed: 1
import: { instances: ../classes.yaml }
algorithms: { FFD: ffd, GH: dotp, Poor: next-fit }
categories: { ffd: FFD, geometric: GH, new: Poor }
";
    let readme =
        "before\n<!-- findings: written by `vecpack reproduce` -->\nstale\n<!-- end of findings -->\nafter\n";
    let sandbox = stored_outcomes()
        .with_only_studies(&["replication"])
        .with("README.md", readme)
        .with("experiments/studies/reruns.yaml", study);
    sandbox
        .run("run experiments/studies/reruns.yaml --out page --outcomes data/outcomes/studies/reruns")
        .ok();
    let outcome = sandbox.run("report");
    assert!(outcome.stderr.contains("`large_wins` must be above 50% but is 0%"), "{}", outcome.stderr);
    outcome.ok();

    assert!(sandbox.read(FORMS[0]).contains(&verdict.replace("confirmed", "**contradicted**")));
    for page in FORMS.into_iter().chain(["README.md"]).map(|page| sandbox.read(page)) {
        assert!(!page.contains(SENTENCE) && page.contains("A statement is withheld here"));
    }
    let readme = sandbox.read("README.md");
    assert!(readme.starts_with("before\n") && readme.ends_with("\nafter\n") && !readme.contains("stale"));
}

#[test]
fn a_number_that_the_experiments_lack_is_marked_and_a_mistyped_check_is_refused() {
    let data = "title: T
introduction: []
findings: []
method: ''
figure: ''
studies: []
numbers:
  some: { of: classes, classes: [class1], size: instances }
  gone: { of: classes, classes: [class1, class99], count: new < older, at_least: 0 }
bibliography: { a: '*A & B*' }
";
    let prose = "# One\n\n{{ n.some }}, {{ n.gone }}, <table:nothing>, <cite:a>. {% filter checked(by='gone') %}Never.{% endfilter %}\n\n![](bibliography:cited)\n";
    let sandbox =
        stored_outcomes().with_only_studies(&[]).with("own/article.yaml", data).with("own/article.md", prose);
    let outcome = sandbox.run("report --templates own");
    assert!(
        outcome.stderr.contains(
            "line 9: `gone` is left out of the article: there is no such instance of the class `class99`"
        ),
        "{}",
        outcome.stderr
    );
    assert!(outcome.stderr.contains("refers to `table:nothing`"), "{}", outcome.stderr);
    outcome.ok();
    let page = sandbox.read(FORMS[0]);
    assert!(
        page.contains("45, ??, [??]") && page.contains("*A &amp; B*") && !page.contains("Never"),
        "{page}"
    );
    assert!(sandbox.read(FORMS[2]).contains("\\emph{A \\& B}"));

    sandbox.write("own/article.md", prose.replace("'gone'", "'goen'"));
    sandbox.run("report --templates own").fails(2, "there is no check `goen`");
}
