//! What can be wrong with this renderer that no key of a scene describes.

/// A bug that is not on shadelab's list, or the imprecision of a right renderer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    /// The projection takes the picture for a fifth squarer than it is.
    WrongAspect,
    /// Two barycentric weights change places, for normals and lit colours.
    WeightsSwapped,
    LightColourTwice,
    LightColourForgotten,
    /// The diffuse term is scaled by 0.7.
    DiffuseDimmed,
    /// Attenuation is raised to the power 1.6.
    AttenuationPower,
    /// The first light is moved sideways.
    LightMisplaced,
    /// The last object is moved.
    ObjectMisplaced,
    /// The last of several objects is not drawn.
    ObjectMissing,
    UvSwapped,
    /// The highlight is multiplied by the diffuse colour.
    HighlightTinted,
    /// The highlight is multiplied by n·l.
    HighlightByCosine,
    EveryOtherTriangle,
    /// The diffuse term uses (n·l + 1) / 2.
    HalfLambert,
    /// The depth buffer holds steps of half a unit.
    DepthQuantised,
    /// A ball that is not in the scene shades the first light.
    Shadow,
    /// The ambient light is added without the material's colour.
    AmbientUncoloured,
    /// Normals are transformed as points, so the translation moves them.
    NormalsTranslated,
    /// Green and blue change places.
    GreenBlueSwapped,

    /// No bug: projected vertices lie on a grid of 1/16 pixel.
    CoarseGrid,
    /// No bug: vertices pass through 32-bit floats to a grid of 1/256 pixel, and levels have noise.
    FloatNoise,
}

impl Flaw {
    pub const BUGS: [Self; 19] = [
        Self::WrongAspect,
        Self::WeightsSwapped,
        Self::LightColourTwice,
        Self::LightColourForgotten,
        Self::DiffuseDimmed,
        Self::AttenuationPower,
        Self::LightMisplaced,
        Self::ObjectMisplaced,
        Self::ObjectMissing,
        Self::UvSwapped,
        Self::HighlightTinted,
        Self::HighlightByCosine,
        Self::EveryOtherTriangle,
        Self::HalfLambert,
        Self::DepthQuantised,
        Self::Shadow,
        Self::AmbientUncoloured,
        Self::NormalsTranslated,
        Self::GreenBlueSwapped,
    ];
    pub const IMPRECISIONS: [Self; 2] = [Self::CoarseGrid, Self::FloatNoise];
}
