use super::packets::Packets;
use super::recognise::{Motion, classify};
use super::timeline::Timeline;
use crate::picture::{Kind, raw};
use crate::testing::seeded;
use proptest::prelude::*;

const UNKNOWN: i64 = i64::MIN;

/// Packets of 40 ms, each with its decoding time, showing time and flags.
fn timeline(codec: &str, packets: &[(i64, i64, u32)], origin: f64) -> Timeline {
    let mut listing = format!("#tb 0: 1/1000\n#codec_id 0: {codec}\n");
    for (decoded, shown, flags) in packets {
        listing += &format!("0, {decoded}, {shown}, 40, 9, 0x00000000, F=0x{flags:X}\n");
    }
    Timeline::new(&Packets::parse(listing.as_bytes()), origin)
}

/// The moments in force every 40 ms.
fn played(timeline: &Timeline) -> Vec<usize> {
    (0..6).map(|step| timeline.index_at(f64::from(step) * 0.04)).collect()
}

#[test]
fn packets_that_are_cut_hidden_or_undecodable_are_not_moments() {
    let cut = timeline("hevc", &[(-80, -40, 5), (-40, 40, 0), (0, 0, 0), (40, 80, 0), (80, 120, 4)], 0.0);
    let hidden = timeline("vp8", &[(0, 0, 1), (1, 1, 0), (40, 40, 0), (40, 40, 0), (80, 80, 0)], 0.0);
    let begun_late = timeline("h264", &[(0, 0, 0), (40, 40, 1), (80, 80, 0), (120, 120, 0)], 0.04);
    for timeline in [cut, hidden, begun_late] {
        assert_eq!(played(&timeline), [0, 1, 2, 0, 1, 2]);
    }
}

#[test]
fn without_showing_times_the_decoders_delay_is_made_up_at_the_end() {
    let packets = [(0, UNKNOWN, 1), (40, UNKNOWN, 0), (80, 80, 0), (120, UNKNOWN, 0)];
    let timeline = timeline("h264", &packets, 0.08);
    assert_eq!(played(&timeline), [0, 1, 2, 3, 0, 1]);
    assert!(timeline.around(0).contains(&0.08) && timeline.around(3).contains(&0.2));
}

#[test]
fn a_short_last_frame_of_an_unsteady_clip_keeps_its_own_length() {
    let timeline = timeline("gif", &[(0, 0, 1), (2000, 2000, 1), (2040, 2040, 1)], 0.0);
    assert_eq!([2.02, 2.06, 2.1].map(|time| timeline.index_at(time)), [1, 2, 0]);
}

#[test]
fn a_bare_stream_is_moved_to_the_decoders_clock() {
    let timeline = timeline("h264", &[(-30, UNKNOWN, 1), (10, UNKNOWN, 0), (50, UNKNOWN, 0)], 0.0);
    assert_eq!(played(&timeline), [0, 1, 2, 0, 1, 2]);
}

#[test]
fn content_decides_what_is_a_clip_and_the_ending_only_breaks_a_tie() {
    assert_eq!(classify(b"\0\0\0\x20ftypisom", "png"), Motion::Video);
    assert_eq!(classify(b"\0\0\0\x20ftypheic", ""), Motion::Still);
    assert_eq!(classify(b"\x89PNG\r\n\x1a\n", "gif"), Motion::Still);
    assert_eq!(classify(b"nonsense here", "mp4"), Motion::Video);
    assert_eq!(classify(b"#EXTM3U\n", "m3u8"), Motion::Still);
    // 71 is the byte that starts each packet of a transport stream.
    let grey = [raw::header([71, 2, 1], Kind::Flat), vec![71; 71 * 8]].concat();
    assert_eq!(classify(&grey, "ts"), Motion::Still);
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn any_packets_give_a_timeline_whose_moments_cover_all_time(
        packets in prop::collection::vec((-99..300_i64, prop_oneof![9 => -99..300_i64, 1 => Just(UNKNOWN)], 0..8_u32), 0..12),
        origin in -0.2..0.4,
        time in -9.0..9.0,
    ) {
        let timeline = timeline("vp8", &packets, origin);
        prop_assert!(timeline.index_at(time) < timeline.length());
        let mut reached = f64::NEG_INFINITY;
        for index in 0..timeline.length() {
            let moment = timeline.around(index);
            prop_assert!(moment.start == reached && moment.end > reached);
            reached = moment.end;
        }
        prop_assert_eq!(reached, f64::INFINITY);
    }
}
