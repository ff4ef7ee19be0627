//! Their picture's alpha, where the scene has none.

use crate::image::Image;
use crate::scene::Settings;

/// The picture to diagnose, and a note if it is not the one that was given.
pub fn fitted(theirs: &Image, settings: &Settings) -> (Image, Option<String>) {
    let background = settings.render.premultiplied_background();
    let has_alpha = |wanted: fn(u8) -> bool| theirs.pixels.iter().any(|&[.., alpha]| wanted(alpha));
    let mut fitted = theirs.clone();
    if background.w < 1.0 || !has_alpha(|alpha| alpha < 255) {
        return (fitted, None);
    }
    // A model on a clear background has both. Any other alpha is what a shader happened to write.
    if has_alpha(|alpha| alpha == 0) && has_alpha(|alpha| alpha == 255) {
        let transfer = settings.render.transfer;
        for pixel in &mut fitted.pixels {
            let color = transfer.light(*pixel);
            *pixel = transfer.levels(background.lerp(color, color.w).with_w(1.0));
        }
        (
            fitted,
            Some(
                "The picture has a transparent background, so it was laid over the scene's.".into(),
            ),
        )
    } else {
        for [.., alpha] in &mut fitted.pixels {
            *alpha = 255;
        }
        (
            fitted,
            Some("The picture's alpha channel is no mask of the model, so it was ignored.".into()),
        )
    }
}
