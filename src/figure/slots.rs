//! Divides a figure's area among its panels. A slot holds, from the top: a label, a cell with the
//! render, and an intensity plot. All lengths are in pixels.

use glam::UVec2;

use crate::keys::{self, Layout};

/// The share of the height under a label that the intensity plot takes.
const PROFILE_SHARE: f32 = 0.3;

/// Slots of one size, filled row by row.
pub struct Slots {
    pub count: u32,
    columns: u32,
    size: UVec2,
    label_height: u32,
    pub profile_height: u32,
}

impl Slots {
    /// Fills `area`. The labels get `label_height`, unless that is more than half a slot.
    pub fn new(settings: &keys::Figure, panel_count: u32, area: UVec2, label_height: u32) -> Self {
        let count = match settings.layout {
            Layout::Grid => panel_count,
            Layout::Wipe => 1,
            Layout::Difference => 3,
        };
        let columns = settings
            .columns
            .unwrap_or_else(|| best_columns(count, area));
        let columns = columns.min(count);
        let rows = count.div_ceil(columns);
        let size = (area / UVec2::new(columns, rows)).max(UVec2::ONE);
        let label_height = label_height.min(size.y / 2);
        let has_profile = settings.profile.is_some() && settings.layout == Layout::Grid;
        let profile_height = if has_profile {
            ((size.y - label_height) as f32 * PROFILE_SHARE) as u32
        } else {
            0
        };
        Self {
            count,
            columns,
            size,
            label_height,
            profile_height,
        }
    }

    /// The size of each render.
    pub fn cell_size(&self) -> UVec2 {
        self.size - UVec2::Y * (self.label_height + self.profile_height)
    }

    /// The top left corner of a panel's render, from that of the area.
    pub fn cell_origin(&self, panel: u32) -> UVec2 {
        // The two panels of a wipe share its one slot.
        let slot = panel % self.count;
        let column = slot % self.columns;
        let row = slot / self.columns;
        UVec2::new(column, row) * self.size + UVec2::Y * self.label_height
    }
}

/// The count that makes the cells largest, leaning toward one that leaves none empty.
fn best_columns(slots: u32, area: UVec2) -> u32 {
    let score = |&columns: &u32| {
        let rows = slots.div_ceil(columns);
        let shorter_side = (area.x / columns).min(area.y / rows);
        // Scaled by the share of the places that are filled.
        u64::from(shorter_side) * u64::from(slots) / u64::from(columns * rows)
    };
    (1..=slots).max_by_key(score).unwrap_or(1)
}
