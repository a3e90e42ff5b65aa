//! The formats of `check`. `scripts/check_reports.py` opens them in the programs that they are for.

use crate::sandbox::{BROKEN, OPAQUE, Outcome, SAFE, Sandbox, UNCHECKED, UNGUARDED};
use serde_json::{Value, json};
use std::fs;

const FORMATS: [&str; 7] = ["text", "csv", "json", "xlsx", "html", "sarif", "github"];

fn project() -> Sandbox {
    Sandbox::with(&[
        (".git/HEAD", ""),
        ("src/at.rkt", UNGUARDED),
        ("src/bug.rkt", BROKEN),
        ("src/opaque.rkt", OPAQUE),
        ("src/safe.rkt", SAFE),
    ])
}

fn results(sandbox: &Sandbox, folder: &str, words: &str) -> Vec<Value> {
    let log = sandbox.run_in(folder, &format!("check {words} -f sarif")).json();
    log["runs"][0]["results"].as_array().unwrap().clone()
}

#[test]
fn the_extension_chooses_the_format_and_the_threads_change_no_byte() {
    let sandbox = project();
    let names = ["r.txt", "r.CSV", "r.json", "r.xlsx", "r.html", "r.sarif", "r.sarif.json"];
    for (name, format) in names.into_iter().zip(FORMATS[..6].iter().chain(&["sarif"])) {
        assert_eq!(sandbox.run(&format!("check src -j 1 -o {name}")).exits(1).stdout, "");
        let printed = sandbox.fencepost(&format!("check src -j 5 -f {format}")).output().unwrap();
        assert!(fs::read(sandbox.path(name)).unwrap() == printed.stdout, "{name}");
    }
    sandbox.run("check src -o r.xls").says("no format has the extension .xls");
    sandbox.run("check src -o r.json -f csv");
    assert!(sandbox.read("r.json").starts_with("file,"));
}

#[test]
fn no_format_starts_work_that_it_cannot_deliver_or_spoils_an_earlier_report() {
    let sandbox = project();
    sandbox.write("report", "earlier");
    for format in FORMATS {
        for output in ["gone/report", "src", "report/inner"] {
            let outcome = sandbox.run(&format!("check absent -f {format} -o {output}")).exits(2);
            assert!(!outcome.says("cannot write").stderr.contains("absent"));
        }
        sandbox.run(&format!("check absent -f {format} -o report")).exits(2);
        assert_eq!(sandbox.read("report"), "earlier");
    }
    assert_eq!(sandbox.list("."), [".git", "report", "src"]);
}

#[test]
fn csv_has_a_byte_order_mark_only_on_request() {
    let plain = project().run("check src -f csv").stdout;
    assert!(plain.starts_with("file,"));
    assert_eq!(project().run("check src -f csv --bom").stdout, format!("\u{feff}{plain}"));
    project().run("check src -f json --bom").exits(2).says("only for CSV");
}

#[test]
fn csv_cells_are_never_formulas_and_its_paths_still_name_their_files() {
    let names = ["=f", "+f", "->f", "@f", "| =f|", "|'f|", "f"];
    let define = |name| format!("(define ({name} v) (vector-ref v 0))\n");
    let source = format!("#lang racket/base\n{}", names.map(define).concat());
    let sandbox = Sandbox::with(&[("=a.rkt", &source)]);
    let outcome = sandbox.run("check =a.rkt --format csv");
    assert_eq!(outcome.column("file"), ["./=a.rkt"; 7]);
    assert_eq!(outcome.column("function"), ["'=f", "'+f", "'->f", "'@f", "' =f", "''f", "f"]);
    let row = &sandbox.run("check =a.rkt --format json").json()["rows"][0];
    assert_eq!([&row["file"], &row["function"]], ["=a.rkt", "=f"]);
}

#[test]
fn json_has_the_rows_of_the_csv_and_their_totals() {
    let sandbox = project();
    let (report, table) =
        (sandbox.run("check src -f json").json(), sandbox.run("check src -f csv"));
    assert_eq!(report["version"], 1);
    for key in ["file", "operation", "verdict", "reason"] {
        let values = report["rows"].as_array().unwrap().iter().map(|row| row[key].clone());
        assert_eq!(Value::from_iter(values), json!(table.column(key)));
    }
    let verdicts = json!({ "proved": 1, "needs-annotation": 1, "beyond-scope": 1, "refuted": 1 });
    assert_eq!(report["summary"]["verdicts"], verdicts);
    assert_eq!(report["summary"]["percent_proved"], 25.0);
    assert_eq!([&report["rows"][0]["denied"], &report["rows"][1]["denied"]], [false, true]);
}

#[test]
fn sarif_has_a_rule_and_a_level_for_each_row_that_is_not_proved() {
    let run = &project().run("check src -f sarif").exits(1).json()["runs"][0];
    let results = run["results"].as_array().unwrap();
    let levels: Vec<_> = results.iter().map(|it| &it["level"]).collect();
    assert_eq!(levels, ["warning", "error", "note"]);
    for result in results {
        let rule = &run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
        assert_eq!(rule["id"], result["ruleId"]);
    }
    let place = &results[0]["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "src/at.rkt");
    let region = json!({ "startLine": 4, "startColumn": 4, "endLine": 4, "endColumn": 14 });
    assert_eq!(place["region"], region);
}

#[test]
fn fingerprints_outlast_moved_lines_other_folders_and_releases() {
    let sandbox = project();
    let print = |folder, path| {
        results(&sandbox, folder, path)[0]["partialFingerprints"]["fencepostAccess/v1"].clone()
    };
    // FNV-1a of the file, the function, the operation and the arguments, joined by NULs.
    assert_eq!(print(".", "src/at.rkt"), "dd30acb8cba412a5:1");
    sandbox.write("src/at.rkt", &UNGUARDED.replace("(define", "\n\n  (define"));
    assert_eq!(print("src", "./at.rkt"), "dd30acb8cba412a5:1");
    sandbox.write("src/at.rkt", &UNGUARDED.replace("v i))", "v (+ i 1)))"));
    assert_ne!(print(".", "src/at.rkt"), "dd30acb8cba412a5:1");
}

#[test]
fn a_generated_access_is_not_known_by_the_text_after_it() {
    let print = |name| {
        let source = format!("#lang racket\n(match (read) [(vector a {name}) a])\n");
        let report = Sandbox::with(&[("a.rkt", &source)]).run("check . --generated -f json").json();
        report["rows"][0]["fingerprint"].as_str().unwrap().to_owned()
    };
    assert_eq!(print("b"), print("c"));
}

/// Applies a SARIF fix as a consumer would, by lines and code points.
fn apply(fix: &Value, text: &str) -> String {
    let offset = |region: &Value, end: &str| {
        let number = |part| region[format!("{end}{part}")].as_u64().unwrap() as usize - 1;
        let lines: usize = text.split_inclusive('\n').take(number("Line")).map(str::len).sum();
        lines + text[lines..].chars().take(number("Column")).map(char::len_utf8).sum::<usize>()
    };
    let mut fixed = text.to_owned();
    for edit in fix["artifactChanges"][0]["replacements"].as_array().unwrap().iter().rev() {
        let range = offset(&edit["deletedRegion"], "start")..offset(&edit["deletedRegion"], "end");
        fixed.replace_range(range, edit["insertedContent"]["text"].as_str().unwrap());
    }
    fixed
}

#[test]
fn each_sarif_fix_settles_its_result() {
    let source = UNCHECKED.replace("  (unsafe", "  \"𝛌\" (unsafe").replace('\n', "\r\n");
    let sandbox = Sandbox::with(&[("a.rkt", &source)]);
    assert!(results(&sandbox, ".", "a.rkt --no-fixes")[0].get("fixes").is_none());
    let fixes = results(&sandbox, ".", "a.rkt")[0]["fixes"].as_array().unwrap().clone();
    assert_eq!(fixes.len(), 3, "a guard, a declaration and a checked access: {fixes:#?}");
    sandbox.run("check a.rkt --deny unsafe").exits(1);
    for fix in &fixes {
        let fixed = apply(fix, &source);
        assert_eq!(fixed.matches('\n').count(), fixed.matches("\r\n").count(), "{fixed}");
        sandbox.write("a.rkt", &fixed);
        sandbox.run("check a.rkt --deny unsafe").exits(0).prints("1 access");
    }
}

#[test]
fn github_annotations_put_bugs_first_with_paths_from_the_repository() {
    let outcome = project().run_in("src", "check . -f github").exits(1);
    let heads: Vec<_> = outcome.stdout.lines().map(|it| it.split(",endLine").next()).collect();
    let expected = [
        "::error file=src/bug.rkt,line=2",
        "::warning file=src/at.rkt,line=4",
        "::notice file=src/opaque.rkt,line=2",
    ];
    assert_eq!(heads, expected.map(Some));
    project().run("check src -f github --deny unproved").prints("::error file=src/at.rkt");
}

#[test]
fn source_text_stays_text_in_every_format() {
    let name = "|f\n::error::x %0A\r</script><!--\x1b[2J\u{9b}##[group]|";
    let source =
        format!("#lang racket\n(provide {name})\n(define ({name} v i) (vector-ref v i))\n");
    let file = "::error::a,b\n::warning::.rkt";
    let sandbox = Sandbox::with(&[(file, &source)]);
    let run = |format| Outcome::of(sandbox.fencepost(&format!("check -f {format}")).arg(file));
    for format in FORMATS.into_iter().filter(|it| *it != "xlsx") {
        let outcome = run(format).exits(0);
        let text = outcome.stdout + &outcome.stderr;
        let commands = text.split(['\n', '\r']).filter(|it| it.trim_start().starts_with("::"));
        assert_eq!(commands.count(), usize::from(format == "github"), "{text}");
        assert!(!text.contains(['\x1b', '\u{9b}']) && !text.contains("##["), "{text}");
    }
    run("github").prints("::warning file=%3A%3Aerror%3A%3Aa%2Cb␊%3A%3Awarning").prints("x %250A");
    assert_eq!(run("json").json()["rows"][0]["file"], file);
    let page = run("html").stdout;
    assert_eq!((page.matches("</script").count(), page.matches("<!--").count()), (2, 0));
}
