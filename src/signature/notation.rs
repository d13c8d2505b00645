//! How a symbol is written.

/// The precedence of prefix operators, modalities and binders without a dot, unless a theory gives another.
pub const PREFIX_PRECEDENCE: u16 = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Neither,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// The symbol is written as in `f(a, b)`, or bare if it is a constant.
    Call,
    Prefix,
    Postfix,
    Infix(Associativity),
    Binder,
}

/// Which spellings output prefers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Style {
    #[default]
    Unicode,
    Ascii,
}

#[derive(Clone, Debug)]
pub struct Notation {
    pub fixity: Fixity,
    /// A higher precedence binds tighter.
    pub precedence: u16,
    /// There is at least one spelling. The first of each style is the one printed.
    pub spellings: Vec<String>,
    /// A pair that may stand around the only argument, in place of a call.
    pub brackets: Option<(String, String)>,
    /// The name of the symbol's variable in the paper's polynomials.
    pub letter: Option<String>,
}

impl Notation {
    pub fn call(name: &str) -> Self {
        Self { fixity: Fixity::Call, precedence: 0, spellings: vec![name.into()], brackets: None, letter: None }
    }

    pub fn spelling(&self, style: Style) -> &str {
        let is_latex = |text: &str| text.strip_prefix('\\').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
        let find = |wanted: &dyn Fn(&str) -> bool| self.spellings.iter().find(|text| wanted(text));
        let ascii = find(&|text| text.is_ascii() && !is_latex(text));
        let preferred = match style {
            Style::Unicode => find(&|text| !text.is_ascii()).or(ascii),
            Style::Ascii => ascii.or(find(&is_latex)),
        };
        preferred.unwrap_or(&self.spellings[0])
    }
}

impl Fixity {
    pub fn follows_operand(self) -> bool {
        matches!(self, Fixity::Infix(_) | Fixity::Postfix)
    }
}
