//! A program at a limit is accepted, and one far past it is refused.

use super::{codes, compiled, on_large_stack};
use crate::limits::{MAX_DIMENSIONS, MAX_ERRORS, MAX_HEIGHT, MAX_NESTING};

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

/// A statement of any size, with its limit and the code for passing that.
type Growing = (fn(usize) -> String, usize, &'static str);

const STATEMENTS: [Growing; 9] = [
    (
        |n| format!("BEGIN ARRAY B[1:1{}]; B[1{}] ← 0 END", ", 1:1".repeat(n), ", 1".repeat(n)),
        MAX_DIMENSIONS,
        "223 223",
    ),
    (|n| format!("I ← {}", nested("(", "I", ")", n)), MAX_NESTING, "201"),
    (|n| format!("I ← {}", nested("A[", "I", "]", n)), MAX_NESTING, "201"),
    (|n| nested("BEGIN ", "I ← 1", " END", n), MAX_NESTING, "201"),
    (|n| format!("NAME({})", nested("→2(", "I", ")", n)), MAX_NESTING, "201"),
    (|n| format!("I ← I{}", " + I".repeat(n)), MAX_HEIGHT, "202"),
    (|n| format!("I ← {}I", "-".repeat(n)), MAX_HEIGHT, "202"),
    (|n| "IF I + 1 = 2 * I THEN I ← I - 1 ELSE ".repeat(n), MAX_HEIGHT, "202"),
    (|n| format!("I ← {}0", "IF I = 1 THEN 1 ELSE ".repeat(n)), MAX_HEIGHT, "202"),
];

#[test]
fn depth_and_length() {
    for (statement, limit, code) in STATEMENTS {
        let program =
            |size| format!("BEGIN INTEGER I; INTEGER ARRAY A[0:1]; {} END", statement(size));
        assert_eq!(codes("algol20", &program(2 * limit)), code, "{}", statement(2));
        let errors = on_large_stack(|| compiled("algol20", &program(limit - 10)).has_errors());
        assert!(!errors, "{}", statement(2));
    }
}

#[test]
fn sums_inside_sums_count_together() {
    let sum = " + 1".repeat(MAX_HEIGHT / 2);
    assert_eq!(
        codes("algol60", &format!("begin i := {} end", nested("(", "1", &format!("{sum})"), 3))),
        "202"
    );
}

#[test]
fn errors_stop_at_their_limit() {
    for line in ["?\n", "x := ;\n"] {
        let diagnostics =
            compiled("algol60", &format!("begin {} end", line.repeat(5000))).diagnostics;
        assert_eq!(diagnostics.len(), MAX_ERRORS + 1);
        assert_eq!(diagnostics[MAX_ERRORS].code.to_string(), "220");
    }
    let one_card = compiled("algol20", &format!("BEGIN {} END", "X ← ; ".repeat(70))).diagnostics;
    assert_eq!((one_card.len(), one_card[50].code.to_string()), (51, "N9".into()));
}

#[test]
fn a_long_broken_statement_inside_a_deep_one_is_one_error() {
    let (deep, junk) = ("if b then p else ".repeat(MAX_HEIGHT / 2), ", 1".repeat(100_000));
    let program = format!("begin {deep} i := 1 {junk}; i := end");
    assert_eq!(on_large_stack(|| codes("algol60", &program)), "10 3");
}

#[test]
fn a_file_may_be_too_long() {
    assert_eq!(codes("algol20", &" ".repeat(crate::limits::MAX_SOURCE_BYTES + 1)), "77");
}

#[test]
fn the_code_of_a_job_grows_in_step_with_its_segments() {
    let lines_of_ir = |count: usize| {
        let segment = |number| format!("SY SEGMENT {number}, 1\nBEGIN LINK({number} + 1) END\n");
        let job = (1..=count).map(segment).collect::<String>() + "BEGIN LINK(1) END";
        compiled("algol20", &job).program.unwrap().to_string().lines().count()
    };
    assert!(lines_of_ir(200) < 11 * lines_of_ir(20));
}
