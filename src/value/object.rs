//! Objects: the one open kind of value. A class declares its properties, and display, `isequal`,
//! completion and saving follow from them.

use std::any::Any;
use std::cell::RefCell;
use std::fmt::Debug;
use std::rc::Rc;

use super::{FromValue, Shape, Struct, Value};
use crate::base::{Error, Result, bail, words};

/// The Rust type behind the objects of one class. Its methods are declared in an `eval::Class`.
pub trait Instance: Any + Debug + Sized {
    /// What `class` gives.
    const CLASS: &'static str;
    /// For messages: "a date range".
    const DESCRIPTION: &'static str;
    /// The class's name in a MAT-file, which must never change.
    const STORED_AS: &'static str;
    const PROPERTIES: &'static [Property<Self>];

    /// The object that `save` stored, from one struct of its stored properties.
    fn restore(stored: &Struct) -> Result<Self>;

    fn shape(&self) -> Shape {
        Shape::SCALAR
    }

    /// One line that is displayed instead of the properties.
    fn text(&self) -> Option<String> {
        None
    }

    /// Whole lines that are displayed instead of the properties, but not inside a cell or a struct.
    fn summary(&self) -> Option<String> {
        None
    }

    /// `object(indices)`. `None` where the class gives round brackets no meaning.
    fn index(&self, _indices: &[Value]) -> Option<Result<Value>> {
        None
    }

    /// `object(indices) = …`, for a class whose copies are one object. `change` alters the old element.
    fn assign(
        &self,
        _indices: &[Value],
        _change: &mut dyn FnMut(&mut Value) -> Result<()>,
    ) -> Option<Result<()>> {
        None
    }
}

/// Unless declared otherwise it is displayed, read with a dot, compared and stored, and cannot be set.
pub struct Property<T> {
    traits: Traits,
    get: fn(&T) -> Result<Value>,
    set: Option<Setter<T>>,
}

enum Setter<T> {
    OnCopy(fn(&T, &Value) -> Result<T>),
    InPlace(fn(&T, &Value) -> Result<()>),
}

/// What can be known of a property without its object.
#[derive(Debug, Clone, Copy)]
pub struct Traits {
    pub name: &'static str,
    pub is_public: bool,
    pub is_displayed: bool,
    /// False where text is displayed without quotes, and a number whatever the `format`.
    pub is_quoted: bool,
    pub is_stored: bool,
    pub is_compared: bool,
}

impl<T> Property<T> {
    pub const fn new(name: &'static str, get: fn(&T) -> Result<Value>) -> Self {
        let traits = Traits {
            name,
            is_public: true,
            is_displayed: true,
            is_quoted: true,
            is_stored: true,
            is_compared: true,
        };
        Self { traits, get, set: None }
    }

    /// `object.Name = value` gives the variable the changed copy that `set` makes.
    pub const fn settable(self, set: fn(&T, &Value) -> Result<T>) -> Self {
        Self { set: Some(Setter::OnCopy(set)), ..self }
    }

    /// As `settable`, for a class whose copies are one object.
    pub const fn settable_in_place(self, set: fn(&T, &Value) -> Result<()>) -> Self {
        Self { set: Some(Setter::InPlace(set)), ..self }
    }

    /// It follows from the others, so it is neither stored nor compared.
    pub const fn derived(mut self) -> Self {
        self.traits.is_stored = false;
        self.not_compared()
    }

    pub const fn not_compared(mut self) -> Self {
        self.traits.is_compared = false;
        self
    }

    /// State that no script can see.
    pub const fn private(mut self) -> Self {
        self.traits.is_public = false;
        self.not_displayed()
    }

    pub const fn not_displayed(mut self) -> Self {
        self.traits.is_displayed = false;
        self
    }

    pub const fn unquoted(mut self) -> Self {
        self.traits.is_quoted = false;
        self
    }

    pub fn traits(&self) -> Traits {
        self.traits
    }
}

/// An `Instance` of any class. Properties go by their position in the class's list.
pub trait AnyInstance: Any + Debug {
    fn class(&self) -> &'static str;
    fn description(&self) -> &'static str;
    fn stored_as(&self) -> &'static str;
    fn traits(&self, property: usize) -> Option<Traits>;
    fn get(&self, property: usize) -> Result<Value>;
    /// Gives the changed copy, if one was made.
    fn set(&self, property: usize, value: &Value) -> Result<Option<Value>>;
    fn shape(&self) -> Shape;
    fn text(&self) -> Option<String>;
    fn summary(&self) -> Option<String>;
    fn index(&self, indices: &[Value]) -> Option<Result<Value>>;
    fn assign(
        &self,
        indices: &[Value],
        change: &mut dyn FnMut(&mut Value) -> Result<()>,
    ) -> Option<Result<()>>;
}

impl<T: Instance> AnyInstance for T {
    fn class(&self) -> &'static str {
        T::CLASS
    }

    fn description(&self) -> &'static str {
        T::DESCRIPTION
    }

    fn stored_as(&self) -> &'static str {
        T::STORED_AS
    }

    fn traits(&self, property: usize) -> Option<Traits> {
        T::PROPERTIES.get(property).map(Property::traits)
    }

    fn get(&self, property: usize) -> Result<Value> {
        (T::PROPERTIES[property].get)(self)
    }

    fn set(&self, property: usize, value: &Value) -> Result<Option<Value>> {
        let Property { traits, set, .. } = &T::PROPERTIES[property];
        match set {
            Some(Setter::OnCopy(set)) => set(self, value).map(|copy| Some(Value::object(copy))),
            Some(Setter::InPlace(set)) => set(self, value).map(|()| None),
            None => bail!(
                "MATLAB:class:SetProhibited",
                "the property '{}' of {} is read-only",
                traits.name,
                T::DESCRIPTION
            ),
        }
    }

    fn shape(&self) -> Shape {
        Instance::shape(self)
    }

    fn text(&self) -> Option<String> {
        Instance::text(self)
    }

    fn summary(&self) -> Option<String> {
        Instance::summary(self)
    }

    fn index(&self, indices: &[Value]) -> Option<Result<Value>> {
        Instance::index(self, indices)
    }

    fn assign(
        &self,
        indices: &[Value],
        change: &mut dyn FnMut(&mut Value) -> Result<()>,
    ) -> Option<Result<()>> {
        Instance::assign(self, indices, change)
    }
}

/// The box keeps the pointer in a `Value` thin. It is empty only while the object is dropped.
#[derive(Debug)]
pub struct Object(Option<Box<dyn AnyInstance>>);

impl Object {
    /// Each property's position and traits.
    pub fn properties(&self) -> impl Iterator<Item = (usize, Traits)> + Clone {
        (0..).map_while(|at| Some((at, self.traits(at)?)))
    }

    pub fn public_names(&self) -> impl Iterator<Item = &'static str> + Clone {
        self.properties().filter(|(_, traits)| traits.is_public).map(|(_, traits)| traits.name)
    }

    /// The position of a public property, or an error that lists them.
    pub fn position(&self, name: &str) -> Result<usize> {
        let found = self.properties().find(|(_, traits)| traits.is_public && traits.name == name);
        found.map(|(at, _)| at).ok_or_else(|| {
            let has = Some(words::list(self.public_names(), "and")).filter(|list| !list.is_empty());
            let has = has.as_deref().unwrap_or("none");
            let message = format!(
                "{} has no property or method '{name}'; its properties are {has}",
                self.description()
            );
            Error::new("MATLAB:noSuchMethodOrField", message).suggest(name, self.public_names())
        })
    }

    /// What `save` keeps, and `Instance::restore` gets back.
    pub fn stored(&self) -> Result<Struct> {
        let kept = self.properties().filter(|(_, traits)| traits.is_stored);
        let fields = kept.map(|(at, traits)| Ok((traits.name, self.get(at)?)));
        fields.collect::<Result<Vec<_>>>().map(Struct::scalar)
    }
}

impl std::ops::Deref for Object {
    type Target = dyn AnyInstance;

    fn deref(&self) -> &Self::Target {
        self.0.as_deref().expect("only a dropped object is empty")
    }
}

/// Objects may be shared and changed in place, so a chain of them can outgrow the nesting limit
/// unseen. The outermost drop frees the inner ones in a loop, which keeps the stack shallow.
impl Drop for Object {
    fn drop(&mut self) {
        thread_local!(static WAITING: RefCell<Option<Vec<Box<dyn AnyInstance>>>> = const { RefCell::new(None) });
        let is_outermost = WAITING.with_borrow_mut(|waiting| {
            let was_idle = waiting.is_none();
            waiting.get_or_insert_default().extend(self.0.take());
            was_idle
        });
        if is_outermost {
            while let Some(instance) = WAITING.with_borrow_mut(|waiting| waiting.as_mut()?.pop()) {
                drop(instance);
            }
            WAITING.set(None);
        }
    }
}

impl Value {
    pub fn object(instance: impl Instance) -> Self {
        Self::Object(Rc::new(Object(Some(Box::new(instance)))))
    }

    pub fn as_object<T: Instance>(&self) -> Option<&T> {
        let Self::Object(object) = self else {
            return None;
        };
        (&***object as &dyn Any).downcast_ref()
    }
}

/// An argument that is an object of the class `T`, and dereferences to it.
pub struct Of<T>(pub Value, std::marker::PhantomData<T>);

impl<T: Instance> FromValue for Of<T> {
    const EXPECTED: &'static str = T::DESCRIPTION;

    fn from_value(value: &Value) -> Option<Self> {
        value.as_object::<T>().map(|_| Self(value.clone(), std::marker::PhantomData))
    }
}

impl<T: Instance> std::ops::Deref for Of<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_object().expect("its class was checked when it was read")
    }
}
