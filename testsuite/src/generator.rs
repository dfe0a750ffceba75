//! A seeded generator of valid ALGOL 60 and ALGOL-20 programs that lean on what the compiler
//! optimises.
//!
//! Every program ends. A procedure calls only those declared before it, or itself with a smaller
//! depth; a jump leads forward, or is counted; and a loop either owns its controlled variable or
//! counts its rounds.
//!
//! A run error ends a run, so a program is one or more sections, and is run on several sets of data that
//! start at different ones. Most sets are mild. The others hold huge and tiny numbers, and push
//! subscripts one place too far.

mod block;
mod calls;
mod data;
mod expression;
mod kernel;
mod lists;
mod loops;
mod nests;
mod procedure;
mod recursion;
mod scope;
mod small;
mod statement;
pub mod text;
mod themes;
mod whole;

use fastrand::Rng;

use scope::{Access, Scope, Type};
use text::Text;

/// The variable `n`, read from the data, is in this range, and every array has the subscripts 1 to
/// `n` at least.
const SIZES: std::ops::RangeInclusive<i64> = 3..=21;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Algol60,
    Algol20,
}

#[derive(Clone, Debug)]
pub struct Program {
    pub language: Language,
    /// The value of `--arith`.
    pub arithmetic: &'static str,
    pub text: Text,
    /// Each is the standard input of one run.
    pub data: Vec<String>,
}

impl Program {
    pub fn generate(seed: u64) -> Program {
        let mut random = Rng::with_seed(seed);
        let (language, usual) = match seed % 2 {
            0 => (Language::Algol60, "ieee"),
            _ => (Language::Algol20, "g20"),
        };
        let unusual = ["ieee", "g20", "x8", "dask", "rc"][random.usize(..5)];
        let arithmetic = if random.u8(..5) == 0 { unusual } else { usual };
        let mut generator = Generator::new(random, language);
        // Small programs are tried at the best rate. Only a long one is cut into pieces.
        let sections = generator.weighted(&[(470, 1), (20, 2), (9, 3), (1, 20)]);
        let data = data::sets(&mut generator.random, language, arithmetic, sections);
        Program { language, arithmetic, text: Text::new(generator.program(sections)), data }
    }

    pub fn file_name(&self) -> &'static str {
        match self.language {
            Language::Algol60 => "program.a60",
            Language::Algol20 => "program.a20",
        }
    }
}

struct Generator {
    random: Rng,
    language: Language,
    scope: Scope,
    names: usize,
    /// How many more statements and calls the section may have before it must be wound up.
    budget: i32,
    /// The program sets recovery switches, which changes all of its code.
    recovers: bool,
    /// The helpers from `calls.rs` that the program uses.
    helpers: Vec<&'static str>,
}

impl Generator {
    fn new(mut random: Rng, language: Language) -> Generator {
        let recovers = language == Language::Algol20 && random.u8(..5) < 2;
        let (scope, helpers) = (Scope::default(), Vec::new());
        Generator { random, language, scope, names: 0, budget: 0, recovers, helpers }
    }

    fn program(&mut self, sections: usize) -> String {
        for (name, ty) in data::VARIABLES {
            self.scope.declare(name, ty, Access::Read);
        }
        let body = self.outer_block(sections);
        let helpers = self.helper_declarations();
        let (declarations, reading) = data::declarations_and_reading(self.language);
        format!("begin\n{declarations}{helpers}{reading}{body}\nend\n")
    }

    fn is_algol20(&self) -> bool {
        self.language == Language::Algol20
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    /// Favours the end of the list, which is what was declared last.
    fn pick_recent<T>(&mut self, mut choices: Vec<T>) -> Option<T> {
        let count = choices.len();
        (count > 0).then(|| {
            choices.swap_remove(self.random.usize(..count).max(self.random.usize(..count)))
        })
    }

    fn weighted<T: Copy>(&mut self, choices: &[(u32, T)]) -> T {
        let mut ticket = self.random.u32(..choices.iter().map(|(weight, _)| weight).sum::<u32>());
        let holds_ticket = |&&(weight, _): &&(u32, T)| {
            let holds = ticket < weight;
            ticket = ticket.saturating_sub(weight);
            holds
        };
        choices.iter().find(holds_ticket).unwrap_or(&choices[0]).1
    }

    /// Tries forms by their weights until one is possible here. At least one always must be.
    fn one_of<A: Copy>(&mut self, forms: &[(u32, Form<A>)], argument: A) -> String {
        loop {
            if let Some(text) = self.weighted(forms)(self, argument) {
                return text;
            }
        }
    }

    fn any_type(&mut self) -> Type {
        let extra = u32::from(self.is_algol20());
        let types = [(7, Type::Integer), (6, Type::Real), (1, Type::Boolean)];
        self.weighted(&[&types[..], &[(extra, Type::Half), (extra, Type::Logic)]].concat())
    }

    fn number_type(&mut self) -> Type {
        self.pick(&[Type::Integer, Type::Real])
    }
}

/// One way to write an expression or a statement, or `None` if the scope lacks what it needs.
type Form<A> = fn(&mut Generator, A) -> Option<String>;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_seed_alone_decides_the_program() {
        let [first, again, other] = [7, 7, 9].map(Program::generate);
        assert_eq!((first.text.source(), &first.data), (again.text.source(), &again.data));
        assert_ne!(first.text.source(), other.text.source());
    }
}
