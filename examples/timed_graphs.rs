//! Prints the seconds that some graphs take, for the benchmark: `timed_graphs WEIGHTS NODES COUNT`.

use minifield::{Ensemble, Model, Sampler};
use std::{error::Error, hint::black_box, time::Instant};

fn main() -> Result<(), Box<dyn Error>> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let [weights, nodes, count] = &words[..] else { return Err("give WEIGHTS NODES COUNT".into()) };
    let sampler = Sampler::new(&Model::new(Ensemble::Simple, weights.parse()?, nodes.parse()?)?, 1);
    let started = Instant::now();
    for graph in sampler.take(count.parse()?) {
        black_box(graph);
    }
    println!("{}", started.elapsed().as_secs_f64());
    Ok(())
}
