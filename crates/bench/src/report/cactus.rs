//! The cactus plot: how many problems each contestant solves within a given time per problem.

use plotters::prelude::*;

use super::Scoreboard;
use super::summary::VIRTUAL_BEST;
use super::table::printable;
use crate::{Error, Result};

const SIZE: (u32, u32) = (760, 480);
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
    name: String,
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
        let curve = |name: &str, team: &[usize], style| {
            let mut times: Vec<f64> = self.rows.iter().filter_map(|row| row.best_time(team)).collect();
            times.sort_by(f64::total_cmp);
            Curve { name: printable(name), style, times }
        };
        let mut curves = Vec::new();
        if self.contestants().len() > 1 {
            curves.push(curve(VIRTUAL_BEST, &self.everyone(), BLACK.mix(0.25).stroke_width(5)));
        }
        for (index, contestant) in self.contestants().iter().enumerate() {
            let width = if index < COLOURS.len() { 2 } else { 1 };
            curves.push(curve(
                &contestant.name,
                &[index],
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
    let area = SVGBackend::with_string(svg, SIZE).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(16)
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
    for &Curve { ref name, style, ref times } in curves {
        let points = (0..=SAMPLES).map(|sample| {
            let seconds = earliest * (timeout / earliest).powf(sample as f64 / SAMPLES as f64);
            (seconds, times.partition_point(|&time| time <= seconds))
        });
        chart
            .draw_series(LineSeries::new(points, style))?
            .label(format!("{name} ({})", times.len()))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::LowerRight)
        .label_font(FONT)
        .background_style(WHITE.mix(0.7))
        .border_style(BLACK.mix(0.2))
        .draw()?;
    area.present()
}
