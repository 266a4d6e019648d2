//! Durations and sizes as people write them.

use std::time::Duration;

/// Seconds if there is no unit.
pub fn duration(text: &str) -> Result<Duration, String> {
    let units = [("", 1.0), ("ms", 0.001), ("s", 1.0), ("m", 60.0), ("min", 60.0), ("h", 3600.0)];
    let seconds = quantity(text, &units).and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a time such as 500ms, 10s, 2m or 1h".into())
}

/// Megabytes if there is no unit. The units are powers of 1024.
pub fn bytes(text: &str) -> Result<u64, String> {
    let units =
        [("", 20), ("k", 10), ("m", 20), ("g", 30), ("t", 40)].map(|(unit, bits)| (unit, 2f64.powi(bits)));
    let text = text.to_lowercase();
    let short =
        text.strip_suffix("ib").or(text.strip_suffix('b')).filter(|rest| rest.ends_with(char::is_alphabetic));
    let bytes = quantity(short.unwrap_or(&text), &units);
    bytes.map(|bytes| bytes as u64).ok_or_else(|| "expected a size such as 256M or 2G".into())
}

fn quantity(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let (_, factor) = units.iter().find(|(known, _)| known.eq_ignore_ascii_case(unit))?;
    number.trim().parse::<f64>().ok().filter(|number| *number >= 0.0).map(|number| number * factor)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_scale() {
        assert_eq!(["1.5", "1500ms", "0.025m"].map(duration), [const { Ok(Duration::from_millis(1500)) }; 3]);
        assert_eq!(["256", "256M", "256mb", "0.25GiB"].map(bytes), [const { Ok(256 << 20) }; 4]);
    }

    #[test]
    fn nonsense_is_refused() {
        assert!(["", "s", "-1", "10x", "1e999", "inf"].iter().all(|text| duration(text).is_err()));
        assert!(["", "G", "-1M", "10b"].iter().all(|text| bytes(text).is_err()));
    }
}
