//! From the intermediate representation, through LLVM, to native code.
//!
//! `frames` decides where everything lives. A `Unit` then holds what belongs to one of LLVM's
//! modules, of which a large program has several, and a `Function` translates one procedure; its
//! methods are spread over the files that are named for what they translate. After LLVM has
//! optimised, `marks` records the site of each call.

mod aliasing;
mod any;
mod arrays;
mod calls;
mod closures;
mod code;
mod debug;
mod expressions;
mod faults;
mod foreign;
mod frames;
mod function;
mod header;
mod integers;
mod jumps;
pub mod link;
mod locations;
mod marks;
mod own_arrays;
mod parts;
mod purity;
mod reals;
mod routines;
mod scopes;
mod small_arrays;
mod statements;
mod static_links;
mod target;
mod unit;
mod variables;
mod workers;

use algol20_ir::{ProcedureId, Program};
use inkwell::context::Context;

use crate::frames::Frames;
pub use crate::header::header;
use crate::parts::Parts;
use crate::target::Target;
use crate::unit::Unit;

#[derive(Clone, Debug)]
pub struct Options {
    pub optimise: bool,
    /// `native`, or one of LLVM's names for a processor.
    pub cpu: String,
    pub debug: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Object,
    Assembly,
    Llvm,
}

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("`{0}` is not a processor that LLVM knows; try `native`, `x86-64` or `x86-64-v3`")]
    UnknownCpu(String),
    /// A fault in the compiler, and not in the program.
    #[error("LLVM failed: {0}")]
    Llvm(String),
}

impl From<inkwell::support::LLVMString> for Error {
    fn from(message: inkwell::support::LLVMString) -> Error {
        Error::Llvm(message.to_string())
    }
}

/// The object of a program defines `main`.
pub fn compile(program: &Program, options: &Options, output: Output) -> Result<Vec<u8>, Error> {
    compile_part(&Layout::whole(program, options), 0, output)
}

/// The objects that are to be linked into one executable. A large program has several.
pub fn compile_objects(program: &Program, options: &Options) -> Result<Vec<Vec<u8>>, Error> {
    let mut layout = Layout::whole(program, options);
    if options.optimise && !options.debug {
        layout.parts = Parts::plan(program, &layout.frames);
    }
    let object = |part| compile_part(&layout, part, Output::Object);
    workers::map(layout.parts.count, object).into_iter().collect()
}

/// What is decided for the whole program before any of it is translated.
struct Layout<'p> {
    program: &'p Program,
    options: &'p Options,
    frames: Frames,
    parts: Parts,
    pure_recursions: Vec<ProcedureId>,
}

impl<'p> Layout<'p> {
    fn whole(program: &'p Program, options: &'p Options) -> Self {
        let frames = Frames::plan(program, options.debug);
        let pure_recursions = match options.optimise && !options.debug {
            true => purity::pure_recursions(program, &frames),
            false => Vec::new(),
        };
        Layout { program, options, frames, parts: Parts::whole(program), pure_recursions }
    }
}

fn compile_part(layout: &Layout, part: usize, output: Output) -> Result<Vec<u8>, Error> {
    let target = Target::new(layout.options)?;
    let context = Context::create();
    let unit = Unit::new(&context, layout, part, &target);
    unit.translate();
    purity::mark_calls(&unit, &layout.pure_recursions);
    if cfg!(debug_assertions) {
        unit.module.verify()?;
    }
    target.optimise(&unit.module)?;
    reals::expand(&unit)?;
    if cfg!(debug_assertions) {
        unit.module.verify()?;
    }
    marks::mark_calls(&unit);
    if !layout.options.debug {
        unit.module.strip_debug_info();
    }
    target.emit(&unit.module, output)
}
