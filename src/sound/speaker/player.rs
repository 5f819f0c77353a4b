//! Sound through the desktop's own player. Linking to a sound library would keep glibpad from starting without it.

use crate::sound::{Sample, wav};
use std::io::Write;
use std::process::{Child, Command, Stdio};

/// Each takes raw samples on standard input. PipeWire answers to the first too.
const PLAYERS: [&str; 2] = [
    "pacat --raw --format=s16le --rate=44100 --channels=2 --latency-msec=60 --client-name=glibpad",
    "aplay --quiet --file-type=raw --format=S16_LE --rate=44100 --channels=2 --buffer-time=80000",
];

pub struct Output {
    player: Child,
    untried: std::slice::Iter<'static, &'static str>,
}

impl Output {
    pub fn open() -> Result<Self, String> {
        let mut untried = PLAYERS.iter();
        Ok(Self { player: start_next(&mut untried)?, untried })
    }

    /// A player that finds no device ends at once, and the next is tried.
    pub fn send(&mut self, samples: &[Sample]) -> Result<(), String> {
        let is_taken = self.player.stdin.as_mut().is_some_and(|input| input.write_all(&wav::bytes(samples)).is_ok());
        if !is_taken {
            self.stop();
            self.player = start_next(&mut self.untried)?;
        }
        Ok(())
    }

    fn stop(&mut self) {
        // Both fail harmlessly if it has ended.
        let _ = self.player.kill();
        let _ = self.player.wait();
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        self.stop();
    }
}

fn start_next(untried: &mut std::slice::Iter<'static, &'static str>) -> Result<Child, String> {
    let start = |line: &&str| {
        let (program, arguments) = line.split_once(' ')?;
        let mut command = Command::new(program);
        command.args(arguments.split(' ')).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        command.spawn().ok()
    };
    untried.find_map(start).ok_or_else(|| "neither `pacat` nor `aplay` is installed and finds a device".to_owned())
}
