//! A parsed command. Its parts are spans of its text: what they mean depends on the session.

use smallvec::SmallVec;

use crate::signature::Fixity;

/// A range of bytes in one command.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The offsets fit in 32 bits, since a command is far shorter than 2^32 bytes.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn all_of(text: &str) -> Self {
        Self::new(0, text.len())
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn to(self, last: Span) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start()..self.end()]
    }

    pub fn trimmed(self, text: &str) -> Self {
        let is_solid = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
        let bytes = &text.as_bytes()[self.start()..self.end()];
        if is_solid(bytes.first()) && is_solid(bytes.last()) {
            return self;
        }
        let start = self.end() - self.of(text).trim_start().len();
        Self::new(start, start + self.of(text).trim().len())
    }
}

#[derive(Clone, Debug)]
pub enum Command {
    /// A blank line or a comment.
    Nothing,
    Step(Step),
    /// A `theorem` or `rule`. A theorem that answers an exercise may leave its statement out.
    Goal {
        is_rule: bool,
        name: Span,
        statement: Option<Sequent>,
    },
    Exercise {
        name: Span,
        statement: Sequent,
    },
    Allow(Vec<Span>),
    Qed {
        name: Option<Span>,
    },
    Let {
        name: Span,
        value: Span,
    },
    Axiom {
        name: Span,
        formula: Span,
    },
    Declare(Category, Vec<Declared>),
    /// `parameters` spans the list in brackets.
    Define {
        category: Category,
        symbol: Box<Declared>,
        parameters: Option<Span>,
        body: Span,
    },
    DeclareSort {
        name: Span,
        letters: Vec<Span>,
    },
    DeclareVariables(Vec<DeclaredLetter>),
    Include(Span),
    Theory(Span),
    Format(Span),
    AtPrompt(PromptWord, Option<Span>),
}

#[derive(Clone, Copy, Debug)]
pub struct Sequent {
    /// The list of formulas before `|-`.
    pub given: Option<Span>,
    pub conclusion: Span,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub label: Option<Span>,
    pub action: Action,
    /// The action's text: the reason that is shown beside the line.
    pub span: Span,
    pub result: Option<Span>,
}

#[derive(Clone, Debug)]
pub enum Action {
    /// This is `apply` if `applied` is set, and `use` otherwise.
    Fact {
        applied: bool,
        name: Span,
        arguments: Option<Span>,
        lines: SmallVec<[Span; 2]>,
        values: Option<Span>,
    },
    Mp(Span, Span),
    Subst {
        line: Span,
        values: Span,
    },
    Gen {
        line: Span,
        variable: Option<Span>,
    },
    Inst {
        line: Span,
        term: Option<Span>,
    },
    Nec {
        line: Span,
        operator: Option<Span>,
    },
    Assume(Option<Span>),
    Discharge {
        line: Span,
        hypothesis: Span,
    },
    DischargeLatest,
    Sorry(Option<Span>),
    Auto {
        claim: Option<Span>,
        cited: SmallVec<[Span; 2]>,
    },
    Calc {
        equation: Option<Span>,
        cited: SmallVec<[Span; 2]>,
    },
    Simp {
        equation: Option<Span>,
        cited: SmallVec<[Span; 2]>,
    },
    Reductio {
        hypothesis: Span,
        lines: SmallVec<[Span; 2]>,
    },
    Taut {
        claim: Option<Span>,
        lines: SmallVec<[Span; 2]>,
    },
    Detach {
        minor: Span,
        major: Span,
    },
    Rewrite {
        line: Span,
        equation: Span,
        backwards: bool,
    },
    Rename {
        line: Span,
        values: Option<Span>,
    },
    Witness {
        line: Span,
        variable: Span,
    },
    Conclude {
        line: Span,
        witness: Span,
    },
}

impl Action {
    /// The places that name a line, and those that name a line or else a fact.
    pub fn citations(&self) -> (Vec<Span>, Vec<Span>) {
        match *self {
            Action::Assume(_) | Action::DischargeLatest | Action::Sorry(_) => (vec![], vec![]),
            Action::Fact { ref lines, .. } | Action::Taut { ref lines, .. } => (lines.to_vec(), vec![]),
            Action::Calc { ref cited, .. } | Action::Simp { ref cited, .. } | Action::Auto { ref cited, .. } => {
                (vec![], cited.to_vec())
            }
            Action::Reductio { hypothesis, ref lines } => ([&[hypothesis], &lines[..]].concat(), vec![]),
            Action::Rewrite { line, equation, .. } => (vec![line], vec![equation]),
            Action::Mp(first, second)
            | Action::Discharge { line: first, hypothesis: second }
            | Action::Detach { minor: first, major: second }
            | Action::Conclude { line: first, witness: second } => (vec![first, second], vec![]),
            Action::Subst { line, .. }
            | Action::Gen { line, .. }
            | Action::Inst { line, .. }
            | Action::Nec { line, .. }
            | Action::Rename { line, .. }
            | Action::Witness { line, .. } => (vec![line], vec![]),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Relation,
    Function,
    Constant,
    Symbol,
    Connective,
    Binder,
    Modality,
}

/// One symbol of a `declare`.
#[derive(Clone, Debug, Default)]
pub struct Declared {
    pub name: Span,
    pub arity: Option<Span>,
    pub argument_sorts: Option<Vec<Span>>,
    pub sort: Option<Span>,
    pub fixity: Option<Fixity>,
    pub precedence: Option<Span>,
    pub spellings: Vec<Span>,
}

impl Declared {
    /// From the name to the last spelling.
    pub fn span(&self) -> Span {
        self.name.to(*self.spellings.last().unwrap_or(&self.name))
    }
}

/// One letter of a `declare variable`.
#[derive(Clone, Copy, Debug)]
pub struct DeclaredLetter {
    pub letter: Span,
    pub kind: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PromptWord {
    Save,
    Load,
    Undo,
    Redo,
    Abort,
    Show,
    Axioms,
    Theorems,
    Signature,
    Fingerprint,
    Tree,
    Explain,
    Search,
    Hint,
    Set,
    Help,
    Tutorial,
    Exercises,
    Continue,
    Countermodel,
    Quit,
}
