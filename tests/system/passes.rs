//! The passes, on the small programs in `testsuite/passes`.
//!
//! A file holds cases. Each starts with a line `== EXTENSION what it shows`, and then has a program
//! and these lines, where the IR's names lack their numbers:
//!
//! - `+ text`: the optimised IR has this text
//! - `- text`: it does not
//! - `< text`: the program's input
//! - `> text`: its whole output, whatever the spacing
//! - `! text`: it ends in a run error that says this
//!
//! Every program must also behave at -O2 exactly as it does at -O0.

use std::fs;

use crate::support::{Desk, checkout};

const MARKS: [&str; 5] = ["+ ", "- ", "< ", "> ", "! "];

/// `a.12[%7]` becomes `a[%]`, and `0.5` stays as it is.
fn without_numbers(ir: &str) -> String {
    let (mut text, mut in_name, mut in_row) = (String::new(), false, false);
    let mut characters = ir.chars().peekable();
    while let Some(character) = characters.next() {
        if in_row && character.is_ascii_digit() {
            continue;
        }
        let numbered =
            in_name && character == '.' && characters.peek().is_some_and(char::is_ascii_digit);
        in_row = numbered || character == '%';
        in_name = character.is_alphabetic() || in_name && character.is_ascii_digit();
        text.extend((!numbered).then_some(character));
    }
    text
}

fn faults(extension: &str, text: &str) -> Vec<String> {
    let marked = |mark| text.lines().filter_map(move |line| line.strip_prefix(mark));
    let source = text.lines().filter(|line| !MARKS.iter().any(|mark| line.starts_with(mark)));
    let name = format!("p.{extension}");
    let desk = Desk::with(&[(&name, &source.collect::<Vec<_>>().join("\n"))]);
    let emitted = desk.run(&format!("algol20 build -q --emit ir {name}"));
    let ir = without_numbers(&emitted.text());
    let mut faults = Vec::new();
    faults.extend(marked("+ ").filter(|text| !ir.contains(text)).map(|text| format!("no {text}")));
    faults
        .extend(marked("- ").filter(|text| ir.contains(text)).map(|text| format!("still {text}")));

    let input = marked("< ").collect::<Vec<_>>().join("\n") + "\n";
    let [plain, fast] =
        ["-O0", "-O2"].map(|level| desk.feed(&format!("algol20 run -q {level} {name}"), &input));
    let words = |text: &str| text.split_whitespace().map(String::from).collect::<Vec<_>>();
    let status = if marked("! ").next().is_some() { 3 } else { 0 };
    let as_expected = fast.status.code() == Some(status)
        && words(&fast.text()) == marked("> ").flat_map(words).collect::<Vec<_>>()
        && marked("! ").all(|text| fast.stderr.contains(text));
    if !as_expected {
        faults.push(format!("it prints {:?}, and says {}", fast.text(), fast.stderr));
    }
    if plain != fast {
        faults.push(format!("at -O0 it prints {:?}, and says {}", plain.text(), plain.stderr));
    }
    if !faults.is_empty() {
        faults.push(ir);
    }
    faults
}

fn check(pass: &str) {
    let file = fs::read_to_string(checkout().join(format!("testsuite/passes/{pass}.txt"))).unwrap();
    let mut report = String::new();
    for case in format!("\n{file}").split("\n== ").skip(1) {
        let (title, text) = case.split_once('\n').unwrap();
        let faults = faults(title.split(' ').next().unwrap(), text);
        if !faults.is_empty() {
            report += &format!("== {title}\n{}\n", faults.join("\n"));
        }
    }
    assert!(file.starts_with("== ") && report.is_empty(), "\n{report}");
}

macro_rules! passes {
    ($($pass:ident),*) => {$(
        #[test]
        fn $pass() {
            check(stringify!($pass));
        }
    )*};
}

passes!(
    bounds,
    by_address,
    by_value,
    carried,
    countdowns,
    counted,
    dead,
    eager,
    elements,
    entries,
    flatten,
    forward,
    increments,
    inline,
    integer_results,
    invariants,
    loops,
    narrow,
    short_loops,
    simplify,
    specialise,
    unroll,
    whole_variables
);
