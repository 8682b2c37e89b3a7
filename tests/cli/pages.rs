//! The report's three forms.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::run::{SMALL, stored_outcomes};
use crate::sandbox::Sandbox;

const NAME: &str = r#"=a_b & 50% <i>|x \input{z} $#^~"[*] ő中"#;

fn report_with_hostile_names() -> Sandbox {
    let name = format!("'{NAME}'");
    let manifest = SMALL
        .replace("small:", &format!("{name}:"))
        .replace("New", &name)
        .replace("by: dimensions", "by: [class, dimensions]")
        + &format!("  detail: {{ kind: detail, caption: {name}, note: {name} }}\n")
        + &format!(
            "figures:\n  gaps: {{ kind: gaps, by: class, caption: {name} }}\n  profile: {{ kind: profile }}\n"
        )
        + &format!("title: {name}\ndescription: {name}\n");
    let sandbox = Sandbox::new().with("m.yaml", manifest);
    sandbox.run("run m.yaml --out out").ok();
    sandbox
}

#[test]
fn names_stay_text_in_every_output() {
    let sandbox = report_with_hostile_names();
    for (path, content) in sandbox
        .files("out")
        .into_iter()
        .filter(|(path, _)| !["groups.csv", "origin.json"].contains(&path.to_str().unwrap()))
    {
        let expected = match path.extension().unwrap().to_str().unwrap() {
            "md" => r"\=a_b &amp; 50% &lt;i&gt;\|x \\input{z} \$\#^\~",
            "tex" => r"=a\_b \& 50\% \textless{}i\textgreater{}\textbar{}x \textbackslash{}input\{z\}",
            "svg" | "html" => "=a_b &amp; 50% &lt;i&gt;|x",
            _ => "\"'=a_b & 50% <i>|x",
        };
        assert!(content.contains(expected), "{path:?}:\n{content}");
        assert!(
            !content.contains(if path.extension().unwrap() == "csv" { "\"=a_b" } else { "<i>" }),
            "{path:?}"
        );
    }
}

#[test]
fn statistics_and_fair_categories_have_the_values_worked_out_by_hand() {
    let sandbox = stored_outcomes();
    let exhibits = "  wins: { kind: wins, rows: New, against: FFD }
  tests: { kind: wilcoxon, judge: mean, rows: [GH, New], against: FFD }
  effects: { kind: effects, rows: GH, against: FFD }
  fair: { kind: fair_categories }
figures:
  profile: { kind: profile, rows: [FFD, GH] }
  curves: { kind: best_of_k, rows: New }
";
    sandbox.write("m.yaml", sandbox.read("m.yaml") + exhibits);
    sandbox.run("report m.yaml --out out").ok();
    for (file, rows) in [
        ("tables/wins", "New,FFD,3,2,0\n"),
        // GH saves −1, 2, 1, 2, 1 bins: 4 of the 32 choices of signs have a rank sum of at most 2.
        ("tables/tests", "GH,FFD,5,2,0.2500,0.2500,–\nNew,FFD,5,0,0.0625,0.1250,–\n"),
        ("tables/effects", "GH,FFD,1.00,8.33,0.73,0.80\n"),
        // One run is of ffd-val, which has the lower mean; of two, ffd-box has the better one.
        ("tables/fair", "Improves both FFD and GH,1,0,0.0,1.0\n"),
        ("figures/profile", "GH,0.0000,80.0000\nGH,9.0909,100.0000\n"),
        ("figures/curves", "New,ffd-val,1,45.0000\nNew,ffd-box:box=4,2,10.0000\n"),
    ] {
        let csv = sandbox.read(&format!("out/{file}.csv"));
        assert!(csv.contains(rows), "{file}:\n{csv}");
    }
}

pub fn pdflatex(folder: &Path, file: &str) -> String {
    let output = Command::new("pdflatex")
        .args(["-interaction=nonstopmode", "-halt-on-error", file])
        .current_dir(folder)
        .output()
        .unwrap();
    let log = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{log}");
    log
}

#[test]
#[ignore = "needs pdflatex"]
fn every_latex_table_compiles_with_booktabs_alone_and_fits_the_page() {
    let sandbox = report_with_hostile_names();
    let compile = |folder: PathBuf, options: &str| {
        let files = walkdir::WalkDir::new(folder).into_iter().map(|entry| entry.unwrap().into_path());
        let tables = files.filter(|path| {
            path.extension().is_some_and(|it| it == "tex") && path.parent().unwrap().ends_with("tables")
        });
        let inputs: String =
            tables.map(|table| format!("\\input{{{}}}\\clearpage\n", table.display())).collect();
        assert!(inputs.lines().count() >= 2);
        sandbox.write("all.tex", format!("\\documentclass[{options}]{{article}}\\usepackage{{booktabs}}\\begin{{document}}\n{inputs}\\end{{document}}\n"));
        pdflatex(&sandbox.path(""), "all.tex")
    };
    compile(sandbox.path("out"), "");
    for path in crate::paper::names().filter(|path| path.starts_with("report/tables/")) {
        sandbox.write(path, crate::paper::file(path));
    }
    for options in ["onecolumn", "twocolumn"] {
        let log = compile(sandbox.path("report"), options);
        assert!(!log.contains("Overfull \\hbox") && !log.contains("Float too large"), "{options}: {log}");
    }

    sandbox.run("report m.yaml --out out --pdf").ok();
    assert!(pdflatex(&sandbox.path("out"), "report.tex").contains("profile.pdf"));
}

#[test]
#[ignore = "needs pdflatex"]
fn the_article_has_eight_to_ten_pages_before_its_appendix_and_nothing_sticks_out() {
    let sandbox = crate::paper::stored_outcomes();
    sandbox.run("report --pdf").ok();
    pdflatex(&sandbox.path("report"), "report.tex");
    let log = pdflatex(&sandbox.path("report"), "report.tex");
    assert!(
        ["Overfull", "undefined", "multiply", "too large"].iter().all(|fault| !log.contains(fault)),
        "{log}"
    );
    assert!(!pdflatex(&sandbox.path("report"), "paper-tables.tex").contains("Overfull"));
    let labels = sandbox.read("report/report.aux");
    let appendix = labels.lines().find(|line| line.starts_with("\\newlabel{appendix}")).unwrap();
    let first_page: u32 = appendix.split("}{").nth(2).unwrap().parse().unwrap();
    assert!((8..=10).contains(&(first_page - 1)), "{appendix}");
}

/// Opens a page in Chromium, runs a script in it, and gives the lines that the script logs.
fn in_browser(page: &str, script: &str) -> Vec<String> {
    let helpers = "const lines = [], log = (line) => lines.push(line);
        const column = (at) => Array.from(document.querySelectorAll('#instances tbody tr'), (row) => row.cells[at].textContent);
        const click = (at) => document.querySelectorAll('#instances th button')[at].click();
        const type = (text) => { filter.value = text; filter.dispatchEvent(new Event('input')); };";
    let probe = format!(
        "<script>{helpers}{script}; document.body.textContent = 'LOG:' + encodeURIComponent(lines.join('\\n')) + ':END';</script>"
    );
    let sandbox = Sandbox::new().with("page.html", page.replace("</body>", &format!("{probe}</body>")));
    let mut chromium = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    chromium
        .args(["--disable-component-update", "--disable-sync", "--dump-dom"])
        .arg(format!("--user-data-dir={}", sandbox.path("profile").display()));
    // As root, Chromium starts only without its sandbox.
    if Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n") {
        chromium.arg("--no-sandbox");
    }
    let dom = String::from_utf8(chromium.arg(sandbox.path("page.html")).output().unwrap().stdout).unwrap();
    let log = dom
        .split_once("<body>LOG:")
        .and_then(|(_, rest)| rest.split_once(":END"))
        .expect("the script ran to its end")
        .0;
    let mut parts = log.split('%');
    let mut bytes = parts.next().unwrap().as_bytes().to_vec();
    parts.for_each(|part| {
        bytes.extend([u8::from_str_radix(&part[..2], 16).unwrap()].into_iter().chain(part[2..].bytes()))
    });
    String::from_utf8(bytes).unwrap().lines().map(str::to_owned).collect()
}

#[test]
#[ignore = "needs Chromium"]
fn the_table_of_instances_sorts_and_filters_in_a_browser() {
    let page = crate::paper::file("report/index.html");
    assert!(!page.contains(" src=") && !page.contains("<link"), "the page is self-contained");
    let script = "type('classes CLASS4_2d'); log(column(1).length);
        click(4); log(column(4)); click(4); log(column(4));
        type('worst-case'); click(7); log(column(7));
        type('no such thing'); log(shown.textContent.split(' of ')[0]);
        type(''); log(column(1).length > 2000)";
    let sizes = ["400,400,400,800,800,800,1000,1000,1000", "1000,1000,1000,800,800,800,400,400,400"];
    assert_eq!(in_browser(page, script), ["9", sizes[0], sizes[1], "160,180,240,360,480", "0", "true"]);

    let script = "log(document.querySelector('h1').textContent); log(column(2)[0]); log(document.querySelectorAll('i').length)";
    assert_eq!(in_browser(&report_with_hostile_names().read("out/index.html"), script), [NAME, NAME, "0"]);
}

#[test]
#[ignore = "needs Chromium"]
fn on_a_phone_the_verdicts_are_in_view_and_the_figures_are_legible() {
    let page = crate::paper::file("report/index.html");
    // A window cannot be made this narrow, but a frame can.
    let script = "const frame = document.createElement('iframe'), html = document.head.innerHTML + document.querySelector('main').outerHTML;
        frame.style.width = '390px'; document.body.append(frame);
        const phone = frame.contentDocument; phone.write('<!doctype html>' + html); phone.close();
        const right = (element) => element.getBoundingClientRect().right;
        log(phone.documentElement.scrollWidth <= 390);
        log(right(phone.querySelector('#table-verdicts th:nth-child(4)')) <= 390);
        const shown = Array.from(phone.querySelectorAll('svg')).filter((svg) => right(svg) > 0);
        log(shown.length === phone.querySelectorAll('figure[id^=figure]').length && shown.length > 10);
        log(shown.every((svg) => svg.getBoundingClientRect().width > 0.85 * svg.viewBox.baseVal.width));
        log(Array.from(phone.querySelectorAll('a[href^=\"#\"]')).filter((link) => !document.getElementById(link.hash.slice(1))).length)";
    assert_eq!(in_browser(page, script), ["true", "true", "true", "true", "0"]);
}
