const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Runs the contestants in turns, each starting a round as often as the others, so that the machine's moods and the
 * garbage collector hit all alike. A ratio is the median of the ratios within the rounds, against the first contestant.
 */
function race(contestants, rounds, warmUps = 3) {
  const entries = Object.entries(contestants);
  const samples = entries.map(() => []);
  for (let round = -warmUps; round < rounds; round++) {
    for (let turn = 0; turn < entries.length; turn++) {
      const index = (turn + round + warmUps) % entries.length;
      const start = performance.now();
      entries[index][1](round + warmUps);
      if (round >= 0) samples[index].push(performance.now() - start);
    }
  }
  return entries.map(([name], index) => ({
    name,
    ms: median(samples[index]),
    ratio: median(samples[index].map((ms, round) => ms / samples[0][round])),
  }));
}

function report(title, results, extra = () => '') {
  console.log(`\n${title}`);
  for (const result of results) {
    const { name, ms, ratio } = result;
    console.log(`  ${name.padEnd(36)}${ms.toFixed(2).padStart(9)} ms ${ratio.toFixed(3).padStart(8)}×${extra(result)}`);
  }
}

module.exports = { race, report };
