//! The passes that know ALGOL, and their order.
//!
//! None may change a result, the order of side effects, which run error is raised, what has been
//! stored by then, or the chain of calls that the error shows.

mod bounds;
mod by_address;
mod by_value;
mod carried;
mod copy;
mod countdowns;
mod counted;
mod dead;
mod eager;
mod elements;
mod entries;
mod flatten;
mod fold;
mod forward;
mod increments;
mod inline;
mod integer_results;
mod invariants;
mod loops;
mod narrow;
mod short_loops;
mod simplify;
mod specialise;
mod unroll;
mod whole_variables;

use crate::analysis::counts::size;
use crate::analysis::reach::Reach;
use crate::{Program, verify};

/// Each round can remove another layer of name parameters. Few programs need more than three.
const MOST_ROUNDS: usize = 8;

/// How much the passes may copy, which keeps time and memory in step with the source.
struct Budgets {
    specialise: specialise::Budget,
    inline: usize,
}

/// Rewrites the program into a faster one that behaves in the same way.
pub fn optimise(program: &mut Program) {
    check(program, "the front end");
    let bodies = Reach::of(program).procedures.into_iter().map(|id| &program.procedures[id].body);
    let size: usize = bodies.map(|body| size(body)).sum();
    let mut budgets = Budgets {
        specialise: specialise::Budget::new(3 * size + 10_000),
        inline: 8 * size + 40_000,
    };
    for _ in 0..MOST_ROUNDS {
        tidy(program);
        if !remove_calls(program, &mut budgets) {
            break;
        }
    }
    if eager::run(program) {
        check(program, "eager");
        tidy(program);
        run(program, "whole_variables", |program, _| _ = whole_variables::run(program));
    }
    run(program, "by_address", by_address::run);
    run(program, "integer_results", integer_results::run);
    tidy(program);
    let seldom = countdowns::run(program);
    check(program, "countdowns");
    unroll::run(program, &seldom);
    check(program, "unroll");
    run(program, "loops", loops::run);
    for _ in 0..2 {
        tidy(program);
        run(program, "invariants", invariants::run);
    }
    run(program, "short_loops", short_loops::run);
    tidy(program);
    run(program, "counted", counted::run);
    run(program, "carried", carried::run);
    run(program, "increments", increments::run);
    run(program, "bounds", bounds::run);
    crate::pieces::cut(program);
    check(program, "cutting into pieces");
}

/// One round. Says whether it has changed anything.
fn remove_calls(program: &mut Program, budgets: &mut Budgets) -> bool {
    entries::run(program);
    let mut changed = by_value::run(program);
    check(program, "by_value");
    changed |= specialise::run(program, &mut budgets.specialise);
    check(program, "specialise");
    changed |= whole_variables::run(program);
    check(program, "whole_variables");
    if changed {
        tidy(program);
    }
    changed |= inline::run(program, &mut budgets.inline);
    check(program, "inline");
    changed
}

/// Twice, because forwarding brings together what the simplifier can then fold.
fn tidy(program: &mut Program) {
    for _ in 0..2 {
        run_all(program, &[("elements", elements::run), ("simplify", simplify::run)]);
        run_all(
            program,
            &[("flatten", flatten::run), ("dead", dead::run), ("forward", forward::run)],
        );
    }
}

type Pass = fn(&mut Program, &Reach);

fn run(program: &mut Program, name: &str, pass: Pass) {
    run_all(program, &[(name, pass)]);
}

/// For passes that bring no procedure to life. In a large program each survey of what is alive
/// takes as long as a pass.
fn run_all(program: &mut Program, passes: &[(&str, Pass)]) {
    let reach = Reach::of(program);
    for (name, pass) in passes {
        pass(program, &reach);
        check(program, name);
    }
}

fn check(program: &Program, after: &str) {
    debug_assert_eq!(verify(program), Ok(()), "after {after}");
}
