//! Why a row has its verdict: each reason's stable name and its explanation.

macro_rules! reasons {
    ($($variant:ident $name:literal $explanation:literal,)*) => {
        /// For a proved access, the strongest reasoning used. Otherwise, what stood in the way.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Reason {
            $(#[doc = $explanation] $variant,)*
        }

        impl Reason {
            pub const ALL: &[Reason] = &[$(Reason::$variant,)*];

            /// The name in the `reason` column.
            pub fn name(self) -> &'static str {
                match self {
                    $(Reason::$variant => $name,)*
                }
            }

            pub fn explanation(self) -> &'static str {
                match self {
                    $(Reason::$variant => $explanation,)*
                }
            }
        }
    };
}

// The order matters: of several reasons that apply to one row, the last is reported.
reasons! {
    Unreachable "unreachable" "No run of the program reaches the access.",
    Construction "construction" "The way the container and the index were made settles it.",
    Type "type" "A declared type gives a bound or a length.",
    Guard "guard" "A test on the way to the access gives the bounds.",
    Contract "contract" "A contract on the enclosing function gives the bounds.",
    PriorCheck "prior-check" "An earlier checked access returned, so its index was valid.",
    LoopInvariant "loop-invariant" "A relation holds on every turn of a loop.",
    Summary "summary" "The body of a called function says what it returns, checks or passes on.",
    Assignments "assignments" "Every assignment to a variable keeps the bounds.",
    Elements "elements" "Everything that a list or a vector was given gives the bounds.",
    StructInvariant "struct-invariant" "Every construction of a struct relates its fields.",
    Callers "callers" "Every call of the enclosing function gives the bounds.",
    Product "product" "The proof multiplies or divides by a variable.",
    Bits "bits" "The proof reasons about bitwise operations.",
    Declared "declared" "The proof rests on a declaration, which its calls must meet.",

    Precondition "precondition" "The enclosing function's callers must meet a condition.",
    OutOfBounds "out-of-bounds" "The index is out of bounds whenever it is reached, or on some turn of its loop.",
    Violated "violated" "A precondition, a claim about a result or the presence of a key is false whenever it is reached.",

    Unrelated "unrelated" "Nothing known relates the index to the container's length.",
    NoInvariant "no-invariant" "No invariant was found that bounds a loop's variable.",
    NotInteger "inexact" "The index comes from floating-point or fractional arithmetic.",
    Wraparound "wraparound" "An unchecked fixnum operation may overflow.",
    Bitwise "bitwise" "The index comes from bitwise operations that do not bound it.",
    Nonlinear "nonlinear" "The index or the length multiplies or divides variables.",
    StructField "struct-field" "The index or the container is a field of a struct with no invariant.",
    UnknownFunction "unknown-function" "The index or the container is the result of a function that says nothing of it.",
    StoredValue "stored-value" "The index or the container was read from a vector, list, box or table.",
    MutableField "mutable-field" "The index or the container is read from a mutable field.",
    MutableVariable "mutable-variable" "The index or the container is read from an assigned variable.",
    BrokenByCaller "broken-by-caller" "A call in the program breaks the condition that would prove it.",
    WrongArguments "wrong-arguments" "The arguments are not a container of the right kind and an exact integer.",
    MacroArgument "macro-argument" "The access is in a template, and depends on arguments of uses that are not seen.",
    PassedAsValue "passed-as-value" "The primitive is handed to code that may call it with anything.",
    Budget "budget" "A limit on expansion or solver steps was reached.",
    InternalError "internal-error" "A fault in fencepost stopped it from checking the enclosing definition.",
    MissingImport "missing-import" "The access is inside a form from an import that was not found.",
    UnknownMacro "unknown-macro" "A macro that cannot be expanded holds the access, or was handed a name in it.",
}

#[cfg(test)]
mod tests {
    use super::Reason;

    #[test]
    fn the_manual_explains_every_reason() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/verdicts.md");
        let manual = std::fs::read_to_string(path).unwrap();
        for reason in Reason::ALL {
            let row = format!("| `{}` | {} |", reason.name(), reason.explanation());
            assert!(manual.contains(&row), "docs/verdicts.md lacks {row}");
        }
    }
}
