//! The cactus plot: how many problems each contestant solves within a given time per problem.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::judge::Scoreboard;
use super::table::printable;
use super::teams::VIRTUAL_BEST;
use crate::{Error, Result};

/// Of the chart. The legend lies under it, where it can cover no curve.
const SIZE: (u32, u32) = (760, 480);
const MARGIN: u32 = 16;
const LEGEND_ROW_HEIGHT: u32 = 22;
/// The line that stands for a curve in the legend, and the gap after it.
const SWATCH_WIDTH: u32 = 20;
const SWATCH_GAP: u32 = 8;
/// The viewer picks the font, so this is an estimate, on the wide side.
const CHARACTER_WIDTH: u32 = 9;
/// Each curve is sampled this often, so that the drawing does not grow with the number of problems.
const SAMPLES: usize = 400;
const FONT: (&str, u32) = ("sans-serif", 16);
/// Chosen to stay apart for most colour-blind readers; further contestants get the same colours, thinner.
const COLOURS: [RGBColor; 9] = [
    RGBColor(0x00, 0x72, 0xb2),
    RGBColor(0xd5, 0x5e, 0x00),
    RGBColor(0x00, 0x9e, 0x73),
    RGBColor(0xcc, 0x79, 0xa7),
    RGBColor(0xe6, 0x9f, 0x00),
    RGBColor(0x56, 0xb4, 0xe9),
    RGBColor(0x33, 0x22, 0x88),
    RGBColor(0x88, 0x22, 0x55),
    RGBColor(0x99, 0x99, 0x33),
];

struct Curve {
    label: String,
    style: ShapeStyle,
    /// Of the solved problems, ascending.
    times: Vec<f64>,
}

impl Scoreboard<'_> {
    /// A complete SVG document with a white background.
    pub fn cactus_svg(&self) -> Result<String> {
        let mut svg = String::new();
        draw(&mut svg, &self.curves(), self.rows.len(), self.timeout())
            .map_err(|why| Error::Plot(why.to_string()))?;
        Ok(svg)
    }

    /// The one that solves most comes first, so that the legend reads like the right edge of the plot.
    fn curves(&self) -> Vec<Curve> {
        let curve = |name: &str, team: &[usize], share: Option<String>, style| {
            let mut times: Vec<f64> = self.rows.iter().filter_map(|row| row.best_time(team)).collect();
            times.sort_by(f64::total_cmp);
            let certified = share.map_or(String::new(), |share| format!("; {share} of unsat certified"));
            Curve { label: format!("{} ({}{certified})", printable(name), times.len()), style, times }
        };
        let mut curves = Vec::new();
        if self.contestants().len() > 1 {
            curves.push(curve(VIRTUAL_BEST, &self.everyone(), None, BLACK.mix(0.25).stroke_width(5)));
        }
        for (index, contestant) in self.contestants().iter().enumerate() {
            let width = if index < COLOURS.len() { 2 } else { 1 };
            curves.push(curve(
                &contestant.name,
                &[index],
                self.certified(index).share(),
                COLOURS[index % COLOURS.len()].stroke_width(width),
            ));
        }
        curves.sort_by_key(|curve| std::cmp::Reverse(curve.times.len()));
        curves
    }
}

fn draw(
    svg: &mut String,
    curves: &[Curve],
    problems: usize,
    timeout: f64,
) -> DrawResult<(), SVGBackend<'static>> {
    let fastest =
        curves.iter().filter_map(|curve| curve.times.first().copied()).fold(timeout / 10.0, f64::min);
    let earliest = 10f64.powf(fastest.max(1e-3).log10().floor()).min(timeout / 10.0);
    let legend = Legend::of(curves);
    let area = SVGBackend::with_string(svg, (legend.width(), SIZE.1 + legend.height())).into_drawing_area();
    area.fill(&WHITE)?;
    let (chart_area, legend_area) = area.split_vertically(SIZE.1);
    let mut chart = ChartBuilder::on(&chart_area)
        .margin(MARGIN)
        .x_label_area_size(44)
        .y_label_area_size(68)
        .build_cartesian_2d((earliest..timeout).log_scale(), 0..problems.max(1))?;
    chart
        .configure_mesh()
        .x_desc("seconds per problem")
        .y_desc(format!("problems solved, of {problems}"))
        .x_label_formatter(&|seconds| ((seconds * 1e6).round() / 1e6).to_string())
        .label_style(FONT)
        .bold_line_style(BLACK.mix(0.1))
        .light_line_style(TRANSPARENT)
        .max_light_lines(1)
        .draw()?;
    for (index, Curve { label, style, times }) in curves.iter().enumerate() {
        let points = (0..=SAMPLES).map(|sample| {
            // Counting back from the limit keeps rounding from losing a problem that was solved just at it.
            let seconds = timeout * (earliest / timeout).powf((SAMPLES - sample) as f64 / SAMPLES as f64);
            (seconds, times.partition_point(|&time| time <= seconds))
        });
        chart.draw_series(LineSeries::new(points, *style))?;

        let (x, y) = legend.place(index);
        legend_area.draw(&PathElement::new([(x, y), (x + SWATCH_WIDTH as i32, y)], *style))?;
        let font = TextStyle::from(FONT).pos(Pos::new(HPos::Left, VPos::Center));
        legend_area.draw_text(label, &font, (x + (SWATCH_WIDTH + SWATCH_GAP) as i32, y))?;
    }
    area.present()
}

/// A grid of entries, filled column by column.
struct Legend {
    column_width: u32,
    rows: u32,
}

impl Legend {
    fn of(curves: &[Curve]) -> Legend {
        let longest = curves.iter().map(|curve| curve.label.chars().count()).max().unwrap_or(0) as u32;
        let column_width = SWATCH_WIDTH + SWATCH_GAP + longest * CHARACTER_WIDTH;
        let columns = ((SIZE.0 - 2 * MARGIN) / column_width).max(1);
        Legend { column_width, rows: (curves.len() as u32).div_ceil(columns) }
    }

    fn width(&self) -> u32 {
        SIZE.0.max(self.column_width + 2 * MARGIN)
    }

    fn height(&self) -> u32 {
        self.rows * LEGEND_ROW_HEIGHT + MARGIN
    }

    /// The left end of an entry, at half its height.
    fn place(&self, index: usize) -> (i32, i32) {
        let (column, row) = (index as u32 / self.rows, index as u32 % self.rows);
        (
            (MARGIN + column * self.column_width) as i32,
            (row * LEGEND_ROW_HEIGHT + LEGEND_ROW_HEIGHT / 2) as i32,
        )
    }
}
