//! Immutable structs in compile-time code, which macros use to leave data for other macros.

use super::environment::Env;
use super::value::Value;
use super::{Machine, Outcome, UNSUPPORTED};
use crate::program::Number;
use crate::syntax::Syntax;

pub struct StructType<'a> {
    /// Each of its names evaluates the definition anew, so the name's binder is its identity.
    name: &'a Syntax,
    field_count: usize,
    /// The code for its `prop:procedure`.
    procedure: Option<(&'a Syntax, Env<'a>)>,
}

pub struct Instance<'a> {
    of: &'a StructType<'a>,
    fields: &'a [Value<'a>],
}

pub enum StructOperation<'a> {
    Construct(&'a StructType<'a>),
    Test(&'a StructType<'a>),
    Access(&'a StructType<'a>, usize),
}

impl<'a> Instance<'a> {
    pub fn procedure(&self) -> Option<(&'a Syntax, Env<'a>)> {
        self.of.procedure
    }

    fn is(&self, of: &StructType) -> bool {
        self.of.name.span() == of.name.span() && self.of.name.binds_same(of.name)
    }
}

impl<'a> Machine<'a> {
    pub fn define_struct(
        &mut self,
        form: &str,
        operands: &'a [Syntax],
        mut env: Env<'a>,
    ) -> Outcome<Env<'a>> {
        let [name, fields, options @ ..] = operands else { return Err(UNSUPPORTED) };
        let (spelling, fields) = (name.symbol().ok_or(UNSUPPORTED)?, self.items(fields)?);
        let (mut options, mut procedure) = (options, None);
        while let [option, rest @ ..] = options {
            options = match (option.keyword(), rest) {
                (Some("transparent" | "omit-define-syntaxes" | "authentic"), _) => rest,
                (Some("property"), [property, code, rest @ ..])
                    if self.library(env, property) == "prop:procedure" =>
                {
                    self.check_stateless(std::slice::from_ref(code), env)?;
                    procedure = Some((code, env));
                    rest
                }
                _ => return Err(UNSUPPORTED),
            };
        }
        let of = self.alloc(StructType { name, field_count: fields.len(), procedure });
        let mut operations = vec![
            (spelling.to_string(), StructOperation::Construct(of)),
            (format!("{spelling}?"), StructOperation::Test(of)),
        ];
        if form == "define-struct" {
            operations.push((format!("make-{spelling}"), StructOperation::Construct(of)));
        }
        for (index, field) in fields.iter().enumerate() {
            let field = field.symbol().ok_or(UNSUPPORTED)?;
            operations.push((format!("{spelling}-{field}"), StructOperation::Access(of, index)));
        }
        for (spelling, operation) in operations {
            let id = self.keep(Syntax::identifier(spelling, name.span()).in_context_of(name));
            env = self.bind(env, id, Value::StructOperation(self.alloc(operation)))?;
        }
        Ok(env)
    }

    pub fn struct_operation(
        &mut self,
        operation: &StructOperation<'a>,
        arguments: &[Value<'a>],
    ) -> Outcome<Value<'a>> {
        Ok(match (operation, arguments) {
            (StructOperation::Construct(of), _) if arguments.len() == of.field_count => {
                Value::Instance(self.alloc(Instance { of, fields: self.slice(arguments) }))
            }
            (StructOperation::Test(of), [value]) => {
                Value::Boolean(matches!(value, Value::Instance(instance) if instance.is(of)))
            }
            (StructOperation::Access(of, index), [Value::Instance(it)]) if it.is(of) => {
                *it.fields.get(*index).ok_or(UNSUPPORTED)?
            }
            _ => return Err(UNSUPPORTED),
        })
    }

    pub fn call_instance(
        &mut self,
        instance: &'a Instance<'a>,
        arguments: &[Value<'a>],
    ) -> Outcome<Value<'a>> {
        let (code, env) = instance.procedure().ok_or(UNSUPPORTED)?;
        let outer = std::mem::replace(&mut self.defining, true);
        let procedure = self.eval(code, env);
        self.defining = outer;
        match procedure? {
            index @ Value::Number(Number::Integer(_)) => {
                self.call(*instance.fields.get(index.to_index()?).ok_or(UNSUPPORTED)?, arguments)
            }
            method => self.call(method, &[&[Value::Instance(instance)], arguments].concat()),
        }
    }
}
