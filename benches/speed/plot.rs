//! Time against formula size, on logarithmic axes.

use std::path::Path;

use plotters::prelude::*;

/// Each series has a name, and points of nodes and seconds.
pub fn draw(path: &Path, title: &str, series: &[(&str, Vec<(f64, f64)>)]) -> Result<(), Box<dyn std::error::Error>> {
    const COLOURS: [RGBColor; 3] = [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115)];
    let area = SVGBackend::new(path, (720, 420)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(title, ("sans-serif", 18))
        .margin(24)
        .x_label_area_size(44)
        .y_label_area_size(64)
        .build_cartesian_2d((1e2..1e6).log_scale(), (1e-3..3e1).log_scale())?;
    let mut mesh = chart.configure_mesh();
    mesh.x_desc("nodes of the formula").y_desc("seconds").label_style(("sans-serif", 14)).light_line_style(TRANSPARENT);
    mesh.x_label_formatter(&|nodes| format!("{nodes:.0}")).y_label_formatter(&|seconds| format!("{seconds}")).draw()?;
    for ((name, points), colour) in series.iter().zip(COLOURS) {
        let line = chart.draw_series(LineSeries::new(points.iter().copied(), colour.stroke_width(2)).point_size(3))?;
        line.label(*name).legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2)));
    }
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 14))
        .background_style(WHITE)
        .border_style(BLACK)
        .draw()?;
    Ok(area.present()?)
}
