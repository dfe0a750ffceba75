//! Blocks: their declarations, their recovery switches, and the printing of all that they hold.

use std::mem;

use super::scope::{Access, Array, Head, Type};
use super::text::Part;
use super::themes::{DESCENTS, INTEGERS, RANGES, REALS, SHARING};
use super::{Form, Generator, SIZES};

/// How many of each thing a block declares at most.
#[derive(Clone, Copy)]
pub struct Contents {
    pub variables: u8,
    pub arrays: u8,
    pub procedures: u8,
}

const BARE: Contents = Contents { variables: 1, arrays: 0, procedures: 0 };
const FEW: Contents = Contents { variables: 2, arrays: 1, procedures: 0 };

/// Most sections keep to one theme, so that its rare meetings happen often enough.
const SECTIONS: &[(u32, Form<()>)] = &[
    (9, |g, ()| Some(g.block(Contents { procedures: 2, ..FEW }, Generator::mixture))),
    (8, |g, ()| Some(g.block(Contents { arrays: 2, ..FEW }, Generator::kernels))),
    (3, |g, ()| {
        Some(g.block(Contents { arrays: 0, ..FEW }, |g| g.several(7, Generator::whole_arithmetic)))
    }),
    (3, |g, ()| Some(g.block(BARE, |g| g.several(3, Generator::small_function)))),
    (2, |g, ()| Some(g.block(BARE, |g| g.several(4, Generator::small_routine)))),
    (1, |g, ()| Some(g.block(BARE, |g| g.several(3, Generator::lazy_recursion)))),
    (5, |g, ()| Some(g.block(BARE, |g| g.several(3, Generator::recursion)))),
    (2, |g, ()| g.is_algol20().then(|| g.block(BARE, |g| g.several(2, Generator::lasting_list)))),
    (1, |g, ()| g.is_algol20().then(|| g.block(BARE, |g| g.several(2, Generator::stale_label)))),
    (1, |g, ()| Some(g.block(BARE, |g| g.several(1, Generator::tall_nest)))),
    (6, |g, ()| Some(g.themed_block(&INTEGERS))),
    (5, |g, ()| Some(g.themed_block(&RANGES))),
    (4, |g, ()| Some(g.themed_block(&REALS))),
    (3, |g, ()| Some(g.themed_block(&SHARING))),
    (3, |g, ()| Some(g.themed_block(&DESCENTS))),
];

/// The three stretches of a block's text to which its declarations add.
#[derive(Default)]
struct Draft {
    declarations: String,
    opening: String,
    closing: String,
}

impl Draft {
    fn around(self, body: &str) -> String {
        let Draft { declarations, opening, closing } = self;
        format!("\n{declarations}{opening}{body}{closing}")
    }
}

fn optional(text: String) -> String {
    Part::Optional.mark(text + ";\n")
}

impl Generator {
    pub(super) fn outer_block(&mut self, sections: usize) -> String {
        self.budget = 4;
        let extra = u8::from(sections > 1 || self.chance(12));
        self.block(Contents { variables: 1 + 2 * extra, arrays: extra, procedures: extra }, |g| {
            let section = |number| {
                g.budget = 7;
                let body = g.one_of(SECTIONS, ());
                optional(format!("if first ≤ {number} then {body}"))
            };
            (1..=sections).map(section).collect()
        })
    }

    fn kernels(&mut self) -> String {
        let forms: &[(u32, Form<()>)] = &[
            (12, Generator::kernel),
            (3, Generator::shifting_kernel),
            (2, Generator::doubling_kernel),
            (6, Generator::chained_kernel),
            (5, |g, ()| g.array_routine()),
            (1, Generator::arrays_in_a_loop),
            (4, Generator::jumping_kernel),
            (3, Generator::nested_kernel),
            (2, Generator::untyped_routine),
        ];
        let count = self.pick(&[1, 1, 2]);
        let kernels: Vec<_> =
            (0..count).map(|_| Part::Statement.mark(self.one_of(forms, ()))).collect();
        kernels.join(";\n")
    }

    /// Each round has a new array, whose size may change.
    fn arrays_in_a_loop(&mut self, (): ()) -> Option<String> {
        let (counter, name, routine) = (self.counter(), self.fresh("a"), self.fresh("p"));
        let (ty, upper) = (self.number_type().keyword(), self.pick(&["#", "# + n", "3", "40 * #"]));
        let shown = self.show(Type::Real, &format!("{name}[1] + {name}[{counter}]"));
        Some(format!(
            "begin procedure {routine}(b, k); value k; {ty} array b; integer k;\n\
             b[k + over] := b[k] + ja + k;\n\
             for {counter} := 1 step 1 until 3 do begin {ty} array {name}[1:{}];\n\
             {routine}({name}, {counter}); {shown}\nend\nend",
            upper.replace('#', &counter)
        ))
    }

    /// So many of one kind of statement.
    fn several(&mut self, count: usize, form: Form<()>) -> String {
        let one = |_| Part::Statement.mark(form(self, ()).unwrap_or_default());
        (0..count).map(one).collect::<Vec<_>>().join(";\n")
    }

    fn mixture(&mut self) -> String {
        self.budget = self.budget.max(0) + 4;
        self.statements(4)
    }

    pub(super) fn inner_block(&mut self) -> String {
        self.block(Contents { variables: 2, arrays: 1, procedures: 1 }, |g| g.statements(2))
    }

    /// A statement that brings the counters and labels that it needs, so that it may be put in a
    /// procedure.
    pub(super) fn in_own_head(&mut self, write: impl FnOnce(&mut Generator) -> String) -> String {
        let outer = mem::take(&mut self.scope.head);
        let text = write(self);
        let own = mem::replace(&mut self.scope.head, outer);
        format!("begin {}{text}\nend", self.declare_head(&own))
    }

    fn declare_head(&self, head: &Head) -> String {
        let mut text = String::new();
        if !head.counters.is_empty() || !head.labels.is_empty() {
            // With a variable this is a block, to which its labels are local.
            let counters =
                if head.counters.is_empty() { &["z".into()][..] } else { &head.counters };
            text += &format!("integer {};\n", counters.join(", "));
        }
        if self.is_algol20() {
            text.extend(head.labels.iter().map(|label| optional(format!("label {label}"))));
        }
        text
    }

    pub(super) fn block(
        &mut self,
        contents: Contents,
        body: impl FnOnce(&mut Generator) -> String,
    ) -> String {
        let mark = self.scope.mark();
        let text = self.in_own_head(|g| {
            let mut draft = Draft::default();
            g.declare_storage(contents, &mut draft);
            let end = g.declare_end(&mut draft);
            let first_procedure = g.scope.procedures.len();
            for _ in 0..g.random.u8(0..=contents.procedures).max(contents.procedures / 2) {
                draft.declarations += &optional(g.procedure_declaration());
            }
            let body = body(g);
            let calls = g.call_the_uncalled(first_procedure);
            draft.around(&format!("{body};\n{calls}{end}"))
        });
        self.scope.release(mark);
        text
    }

    /// The closing statements run after recovery too.
    pub(super) fn block_of_text(
        &mut self,
        declarations: String,
        body: &str,
        closing: String,
    ) -> String {
        let mark = self.scope.mark();
        let text = self.in_own_head(|g| {
            let mut draft = Draft { declarations, opening: String::new(), closing };
            let end = g.declare_end(&mut draft);
            draft.around(&format!("{body};\n{end}"))
        });
        self.scope.release(mark);
        text
    }

    fn declare_storage(&mut self, contents: Contents, draft: &mut Draft) {
        for _ in 0..self.random.u8(contents.variables / 2..=contents.variables) {
            self.declare_variable(draft);
        }
        // Loops over arrays need numbers.
        let mut ty = if contents.arrays > 1 { self.array_type() } else { self.any_type() };
        for _ in 0..self.random.u8(contents.arrays / 2..=contents.arrays) {
            self.declare_array(ty, draft);
            ty = if self.chance(75) { ty } else { self.any_type() };
        }
    }

    fn array_type(&mut self) -> Type {
        let half = u32::from(self.is_algol20());
        self.weighted(&[(8 + 6 * half, Type::Real), (5, Type::Integer), (half, Type::Half)])
    }

    fn own(&mut self) -> &'static str {
        if self.chance(7) { "own " } else { "" }
    }

    fn declare_variable(&mut self, draft: &mut Draft) {
        let (ty, name, own) = (self.any_type(), self.fresh("v"), self.own());
        draft.declarations += &optional(format!("{own}{} {name}", ty.keyword()));
        if own.is_empty() && self.chance(85) {
            let value = match ty.class() {
                Type::Integer if self.chance(50) => self.pick(&["ja", "jb"]).to_owned(),
                Type::Real if self.chance(50) => self.pick(&["ya", "yb"]).to_owned(),
                _ => self.constant(ty),
            };
            draft.opening += &optional(format!("{name} := {value}"));
        }
        draft.closing += &optional(self.show(ty, &name));
        self.scope.declare(&name, ty, Access::Write);
    }

    fn declare_array(&mut self, ty: Type, draft: &mut Draft) {
        let (name, own) = (self.fresh("a"), self.own());
        let rank = self.weighted(&[(4, 1), (1, 2)]);
        let fixed = self.chance(25) || self.is_algol20() && !own.is_empty();
        let bounds: Vec<String> = (0..rank).map(|_| self.bound_pair(fixed)).collect();
        let keyword = ty.keyword();
        draft.declarations +=
            &optional(format!("{own}{keyword} array {name}[{}]", bounds.join(", ")));

        let (element, each) = if rank == 1 {
            (format!("{name}[k]"), "integer k; for k := 1 step 1 until n do")
        } else {
            let each = "integer h, k; for h := 1, 2, 3, n do for k := 1 step 1 until n do";
            (format!("{name}[h, k]"), each)
        };
        let values: &[&str] = match ty.class() {
            Type::Integer => &["k", "ja - k", "7 - 2 * k", "if k = n - 1 then jb else k"],
            Type::Real => {
                &["ya / k", "yb / (n + 1 - k)", "k / 7", "if k = n - 1 then ya else k / 3"]
            }
            _ => &["k > ja"],
        };
        if self.chance(90) {
            draft.opening +=
                &optional(format!("begin {each} {element} := {} end", self.pick(values)));
        }
        draft.closing += &optional(format!("begin {each} {} end", self.show(ty, &element)));
        self.scope.arrays.push(Array { name, ty, rank });
    }

    fn bound_pair(&mut self, fixed: bool) -> String {
        let upper = if fixed { SIZES.end().to_string() } else { "n".to_owned() };
        format!("{}:{upper}{}", self.pick(&[1, 1, 1, 0, -2]), self.pick(&["", "", "", " + 1"]))
    }

    /// The label before the closing statements, with a switch and recovery switches that lead there.
    fn declare_end(&mut self, draft: &mut Draft) -> String {
        let recovers = self.recovers && self.chance(70);
        if !recovers && self.chance(50) {
            return String::new();
        }
        let label = self.fresh("l");
        self.scope.head.labels.push(label.clone());
        self.scope.labels.push(label.clone());
        if self.chance(25) {
            let (name, mut entries) = (self.fresh("w"), vec![label.clone()]);
            entries.extend((0..self.random.u8(1..=2)).filter_map(|_| self.destination()));
            draft.declarations += &optional(format!("switch {name} := {}", entries.join(", ")));
            self.scope.switches.push(name);
        }
        for (percent, code) in [(90, "EXPO"), (90, "ADRP"), (20, "SQRT")] {
            if recovers && self.chance(percent) {
                let target = self.destination().filter(|_| self.chance(20));
                let target = target.as_ref().unwrap_or(&label);
                draft.opening += &optional(format!("run.error({target}, '{code}')"));
            }
        }
        format!("{label}: ;\n")
    }
}
