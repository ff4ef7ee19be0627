//! A user's BRDF in WGSL: checked alone, so that errors show the user's lines, then renamed so
//! that nothing in it can clash with the shaders that it is joined to.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;

use naga::valid::{Capabilities, FunctionError, ValidationFlags, Validator};
use naga::{Module, Scalar, TypeInner, VectorSize};

use crate::error::{Error, Result, bail, quoted, unknown};
use crate::files::{self, text};

pub const MAX_PARAMETERS: usize = 16;
const SIGNATURE: &str = "fn brdf(l: vec3f, v: vec3f) -> vec3f";

/// An `override` of the user's shader.
#[derive(Debug, Clone, PartialEq)]
pub struct Parameter {
    pub name: String,
    pub default: f64,
    pub slider: RangeInclusive<f64>,
}

/// A user's BRDF, ready to be joined to our shaders.
#[derive(Debug)]
pub struct Shader {
    pub parameters: Vec<Parameter>,
    /// The user's code, and a function `custom_brdf(m, l, v)` that calls it.
    pub wgsl: String,
}

impl Shader {
    pub fn open(files: &files::Files, path: &Path) -> Result<Self> {
        let bytes = files.read(path)?;
        files::refuse_impostor(&bytes)?;
        Self::parse(&text::decode_lines(&bytes))
    }

    pub fn parse(source: &str) -> Result<Self> {
        let (source, parameters) = take_parameters(source)?;
        let mut module = naga::front::wgsl::parse_str(&source)
            .map_err(|error| located(error.message(), error.location(&source)))?;
        let info = validate(&module, &source)?;
        let arguments = check_interface(&module, &source, &info)?;
        rename(&mut module, &parameters);
        let flags = naga::back::wgsl::WriterFlags::empty();
        let mut wgsl = naga::back::wgsl::write_string(&module, &validate(&module, &source)?, flags)
            .map_err(Error::new)?;

        wgsl += "fn custom_brdf(m: Material, l: vec3f, v: vec3f) -> vec3f {\n";
        for slot in 0..parameters.len() {
            wgsl += &format!(
                "    user_{slot}_parameter = material.parameters[{}][{}];\n",
                slot / 4,
                slot % 4
            );
        }

        wgsl += &format!("    return user_brdf_x({arguments});\n}}\n");
        Ok(Self { parameters, wgsl })
    }

    /// Each parameter's value: the one in `given`, or its default.
    pub fn values(&self, given: &BTreeMap<String, f64>) -> Result<Vec<f32>> {
        let names = || {
            self.parameters
                .iter()
                .map(|parameter| parameter.name.as_str())
        };
        match given
            .keys()
            .find(|name| names().all(|known| known != name.as_str()))
        {
            Some(name) => Err(unknown("parameter", name, names())),
            None => Ok(self
                .parameters
                .iter()
                .map(|p| *given.get(&p.name).unwrap_or(&p.default) as f32)
                .collect()),
        }
    }
}

fn located(cause: &str, place: Option<naga::SourceLocation>) -> Error {
    let error = Error::new(cause);
    match place {
        Some(place) => error.at(format_args!(
            "line {}, column {}",
            place.line_number, place.line_position
        )),
        None => error,
    }
}

fn validate(module: &Module, source: &str) -> Result<naga::valid::ModuleInfo> {
    let mut validator = Validator::new(ValidationFlags::all(), Capabilities::empty());
    validator.validate(module).map_err(|error| {
        let cause = in_wgsl_terms(error.as_inner());
        match error.spans().last() {
            Some(&(span, _)) => {
                let code = quoted(&source[span]);
                located(&format!("in {code}: {cause}"), Some(span.location(source)))
            }
            None => Error::new(cause),
        }
    })
}

/// Turns each `override` into a variable, so that a slider changes it without a new pipeline.
fn take_parameters(source: &str) -> Result<(String, Vec<Parameter>)> {
    let mut changed = String::new();
    let mut parameters = Vec::new();
    for (line, number) in source.lines().zip(1..) {
        let Some(declaration) = line.trim_start().strip_prefix("override ") else {
            changed += &format!("{line}\n");
            continue;
        };
        let Some(parameter) = parameter(declaration).filter(|_| parameters.len() < MAX_PARAMETERS)
        else {
            let form = "override name: f32 = 0.5; // 0..1";
            let cause = format!(
                "write a parameter as `{form}`, one to a line and at most {MAX_PARAMETERS}"
            );
            return Err(Error::new(cause).at_line(number));
        };
        let rest = declaration.split_once(';').map_or("", |(_, rest)| rest);
        changed += &format!(
            "var<private> {}: f32 = {:?};{rest}\n",
            parameter.name, parameter.default
        );
        parameters.push(parameter);
    }
    Ok((changed, parameters))
}

fn parameter(declaration: &str) -> Option<Parameter> {
    let number = |word: &str| {
        word.trim()
            .trim_end_matches(['f', ',', ':', ';'])
            .parse::<f64>()
            .ok()
            .filter(|n| n.is_finite())
    };
    let (declaration, comment) = declaration.split_once(';')?;
    let (name, default) = declaration.split_once('=')?;
    let (name, kind) = name.split_once(':').unwrap_or((name, "f32"));
    let default = number(default).filter(|_| kind.trim() == "f32")?;
    let range = |word: &str| {
        word.split_once("..")
            .and_then(|(min, max)| Some(number(min)?..=number(max)?))
    };
    let slider = comment
        .split([' ', '/'])
        .find_map(range)
        .filter(|range| range.start() < range.end());
    let slider = slider.unwrap_or((2.0 * default).min(0.0)..=(2.0 * default).max(1.0));
    Some(Parameter {
        name: name.trim().to_owned(),
        default,
        slider,
    })
}

/// What `brdf` is called with.
fn check_interface(
    module: &Module,
    source: &str,
    info: &naga::valid::ModuleInfo,
) -> Result<String> {
    let at = |span: naga::Span, cause: String| {
        Error::new(cause).at_line(span.location(source).line_number as usize)
    };
    let outside = module
        .global_variables
        .iter()
        .find(|(_, global)| global.space != naga::AddressSpace::Private);
    if let Some((global, _)) = outside {
        return Err(at(
            module.global_variables.get_span(global),
            "a BRDF cannot have bindings of its own".into(),
        ));
    }
    if let Some((parameter, _)) = module.overrides.iter().next() {
        return Err(at(
            module.overrides.get_span(parameter),
            "start a parameter's line with `override`".into(),
        ));
    }
    let found = module
        .functions
        .iter()
        .find(|(_, function)| function.name.as_deref() == Some("brdf"));
    let Some((handle, brdf)) = found.filter(|_| module.entry_points.is_empty()) else {
        bail!("the file must define `{SIGNATURE}`, and no entry point")
    };
    let vec3f = TypeInner::Vector {
        size: VectorSize::Tri,
        scalar: Scalar::F32,
    };
    let types = brdf
        .arguments
        .iter()
        .map(|argument| Some(argument.ty))
        .chain([brdf.result.as_ref().map(|r| r.ty)]);
    let typed_right = types
        .into_iter()
        .all(|ty| ty.is_some_and(|ty| module.types[ty].inner == vec3f));
    let cause = if !typed_right || !(2..=4).contains(&brdf.arguments.len()) {
        format!("expected `{SIGNATURE}`; `diffuse: vec3f` and `specular: vec3f` may follow `v`")
    } else if !info[handle]
        .available_stages
        .contains(naga::valid::ShaderStages::VERTEX)
    {
        "a BRDF also runs in the vertex stage, so it cannot use derivatives or `discard`".into()
    } else {
        return Ok(arguments_for(brdf));
    };
    Err(at(module.functions.get_span(handle), cause))
}

/// By name if all the names are ours, and otherwise by position.
fn arguments_for(brdf: &naga::Function) -> String {
    const GIVEN: [&str; 4] = ["l", "v", "diffuse", "specular"];
    let ours = |argument: &naga::FunctionArgument| {
        GIVEN
            .into_iter()
            .find(|&name| argument.name.as_deref() == Some(name))
    };
    let by_name: Option<Vec<&str>> = brdf.arguments.iter().map(ours).collect();
    let names = by_name.unwrap_or_else(|| GIVEN[..brdf.arguments.len()].to_vec());
    let value = |name: &str| match name {
        "l" | "v" => name.to_owned(),
        color => format!("m.{color}"),
    };
    names.into_iter().map(value).collect::<Vec<_>>().join(", ")
}

/// The innermost cause. naga prints types as its own structs, which a user has never seen.
fn in_wgsl_terms(error: &(dyn std::error::Error + 'static)) -> String {
    if let Some(FunctionError::InvalidReturnType { .. }) = error.downcast_ref() {
        return "this is not of the type that the function returns".into();
    }
    let mut cause = error
        .source()
        .map_or_else(|| error.to_string(), in_wgsl_terms);
    for (kind, scalar) in [("Float", "f32"), ("Sint", "i32"), ("Uint", "u32")] {
        let inner = format!("Scalar {{ kind: {kind}, width: 4 }}");
        for (size, count) in [("Bi", 2), ("Tri", 3), ("Quad", 4)] {
            let vector = format!("Vector {{ size: {size}, scalar: {inner} }}");
            cause = cause.replace(&vector, &format!("vec{count}{}", &scalar[..1]));
        }
        cause = cause.replace(&format!("Scalar({inner})"), scalar);
    }
    cause
}

/// The suffix keeps naga from changing a name that ends in a digit.
fn rename(module: &mut Module, parameters: &[Parameter]) {
    let renamed = |name: &Option<String>| {
        let name = name.as_ref()?;
        Some(
            match parameters
                .iter()
                .position(|parameter| parameter.name == *name)
            {
                Some(slot) => format!("user_{slot}_parameter"),
                None => format!("user_{name}_x"),
            },
        )
    };
    module
        .functions
        .iter_mut()
        .for_each(|(_, item)| item.name = renamed(&item.name));
    module
        .constants
        .iter_mut()
        .for_each(|(_, item)| item.name = renamed(&item.name));
    module
        .global_variables
        .iter_mut()
        .for_each(|(_, item)| item.name = renamed(&item.name));
    let is_users = |ty: &naga::Type| ty.name.as_ref().is_some_and(|name| !name.starts_with("__"));
    let named: Vec<_> = module
        .types
        .iter()
        .filter(|(_, ty)| is_users(ty))
        .map(|(at, ty)| (at, ty.clone()))
        .collect();
    for (handle, ty) in named {
        module.types.replace(
            handle,
            naga::Type {
                name: renamed(&ty.name),
                ..ty
            },
        );
    }
}
