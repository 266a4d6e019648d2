//! The command line.

use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Arg, ArgAction, Args, Command, FromArgMatches, Parser, Subcommand as _, ValueEnum};

use crate::{bench, peers, report, units};

const EXAMPLES: &str = "\
Examples:
  plait problem.smt2                   run a script
  plait --model --timeout 10s a.smt2   print a model after sat; give up after ten seconds
  plait --shortest --models 10 a.smt2  print the ten shortest models
  plait --engine rcp --stats a.smt2    use one engine, and say where the time went
  plait --explain a.smt2               say which assertions and rules gave the answer
  plait --certificate a.proof a.smt2   write a proof of unsat, for `plait-check a.smt2 a.proof`
  plait < a.smt2                       read standard input, answering command by command
  plait bench DIR --each-engine        compare the engines on a directory

The flags of Z3, cvc5 and CVC4 are accepted. Those for limits, models and statistics are honoured, and those that
tune another solver's search are passed over.";

/// An SMT solver for string constraints with linear integer arithmetic.
#[derive(Parser)]
#[command(name = "plait", version, args_conflicts_with_subcommands = true, args_override_self = true)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub subcommand: Option<Subcommand>,
    #[command(flatten)]
    pub solve: Solve,
}

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// List the engines, their options and the defaults
    Engines,
    /// List the named rules, with what each says
    Rules,
    /// Run the portfolio, single engines and other solvers on a set of benchmarks
    Bench(Box<bench::Arguments>),
    /// Turn the results of `plait bench` into tables, plots and a page
    Report(report::Arguments),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(clap::Args)]
pub struct Solve {
    /// An SMT-LIB script, which may be compressed with zstd; standard input if it is left out or `-`
    pub file: Option<PathBuf>,
    /// Use this engine; repeat the flag to race several [default: all but adt]
    #[arg(long = "engine", value_name = "NAME[:key=value,...]")]
    pub engines: Vec<String>,
    /// How many engines run at once; 1 is pure time slicing [default: the cores]
    #[arg(long, short, value_name = "N")]
    pub jobs: Option<NonZero<usize>>,
    /// How the engines share the time
    #[arg(long, value_enum, default_value_t)]
    pub schedule: Schedule,
    /// Answer `unknown` when a check has taken this long, such as 500ms, 10s or 2m
    #[arg(long, value_name = "TIME", value_parser = units::duration)]
    pub timeout: Option<Duration>,
    /// Answer `unknown` after this many units of work in a check; with one job, runs are reproducible
    #[arg(long, value_name = "N")]
    pub rlimit: Option<u64>,
    /// Answer `unknown` rather than use more memory than this, such as 256M or 2G
    #[arg(long, value_name = "SIZE", value_parser = units::bytes)]
    pub memory: Option<u64>,
    /// Print a model after each `sat`
    #[arg(long)]
    pub model: bool,
    /// Find a model with the least total length of strings, in printable characters where possible
    #[arg(long)]
    pub shortest: bool,
    /// Print up to N different models after each `sat`, each as it is found
    #[arg(long, value_name = "N")]
    pub models: Option<NonZero<usize>>,
    /// Answer `unsat` only once the checker has accepted a certificate, and else `unknown`
    #[arg(long)]
    pub certify: bool,
    /// Write the certificate of each `unsat` to this file, for plait-check
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
    /// After each check, say on standard error who won and where the time went
    #[arg(long)]
    pub stats: bool,
    /// After each answer, give its derivation on standard error
    #[arg(long)]
    pub explain: bool,
    /// Write the search tree and the automata of each check here, for Graphviz
    #[arg(long, value_name = "DIR")]
    pub dot: Option<PathBuf>,
    /// Switch these rules or groups of rules off; `plait rules` lists them
    #[arg(long, value_name = "RULE,...", value_delimiter = ',')]
    pub without: Vec<String>,
    /// Trace on standard error; twice for more
    #[arg(short, long, action = ArgAction::Count)]
    pub verbose: u8,
    /// Let every engine finish, and fail if two disagree
    #[arg(long)]
    pub cross_check: bool,
    /// How much is done before the engines start
    #[arg(long, value_enum, default_value_t)]
    pub preprocess: Preprocess,
    /// In place of solving, print each problem as the engines would get it
    #[arg(long)]
    pub print_simplified: bool,
    /// Start with :print-success on
    #[arg(long, hide = true)]
    pub print_success: bool,
    /// Start with this Boolean option of scripts on
    #[arg(long, hide = true, value_name = "NAME")]
    pub set_option: Vec<String>,
    /// Z3's opt.priority
    #[arg(long, hide = true, value_parser = ["lex", "box"])]
    pub priority: Option<String>,
    /// Z3's -T: print `timeout` and exit after this many seconds in all
    #[arg(long, hide = true)]
    pub total_seconds: Option<u32>,
    /// Accepted for cvc5's clients; the language is always SMT-LIB 2
    #[arg(long, hide = true, value_parser = ["smt", "smt2", "smtlib", "smtlib2", "smt2.6", "smtlib2.6", "smt2.6.1", "smtlib2.6.1", "auto"])]
    lang: Option<String>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Schedule {
    /// Short slices, in proportion to how well each engine suits the formula
    #[default]
    Adaptive,
    /// Equal shares of the timeout, one engine after the other
    Fixed,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Preprocess {
    /// Rewrite, decide what is easy, and reuse earlier checks
    #[default]
    Full,
    /// Only bring the formula into the engines' language
    Minimal,
}

impl Arguments {
    /// Exits with a message if the arguments are wrong.
    pub fn from_command_line(line: Vec<OsString>) -> Arguments {
        let mut arguments = line.into_iter().peekable();
        let program = arguments.next();
        let is_subcommand =
            |first: &OsString| first == "help" || first.to_str().is_some_and(Subcommand::has_subcommand);
        if arguments.peek().is_some_and(is_subcommand) {
            return Arguments::parse_from(program.into_iter().chain(arguments));
        }
        // Describing the subcommands to clap would be a sixth of the work of an easy query.
        let command = Solve::augment_args(Command::new("plait")).args_override_self(true);
        let own = |flag: &str| {
            let is_named = |known: &&Arg| {
                flag.strip_prefix("--").is_some_and(|name| known.get_long() == Some(name))
                    || known.get_short().is_some_and(|letter| flag.chars().eq(['-', letter]))
            };
            command.get_arguments().find(is_named).map(|known| known.get_action().takes_values())
        };
        let line: Vec<OsString> = program.into_iter().chain(peers::translate(arguments, own)).collect();
        let solve = command
            .try_get_matches_from(&line)
            .and_then(|mut matches| Solve::from_arg_matches_mut(&mut matches));
        // The whole parser words the help and the errors.
        solve.map_or_else(|_| Arguments::parse_from(line), |solve| Arguments { subcommand: None, solve })
    }
}
