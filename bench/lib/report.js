/** What a tool's figures miss of its goals: `atLeast` and `atMost` bound its ratio, `memoryUnder` its megabytes. */
function misses({ tool, failure, megabytes }, ratio) {
  if (failure) return [`FAILED: ${failure}`];
  return [
    ratio < tool.atLeast && `MISSED: at least ${tool.atLeast}×`,
    ratio > tool.atMost && `MISSED: at most ${tool.atMost}×`,
    megabytes >= tool.memoryUnder && `MISSED: under ${tool.memoryUnder} MB`,
  ].filter(Boolean);
}

/** A job's results as a Markdown table, with each tool's cost as a multiple of the first one's. */
export function report(job, results) {
  const lines = [
    `\n### ${job.title}\n`,
    '| tool | input MB | seconds | time ratio | peak MB | |',
    '|---|--:|--:|--:|--:|---|',
  ];
  let missed = 0;
  for (const result of results) {
    const { tool, bytes, seconds, megabytes, cost, failure } = result;
    const ratio = cost / results[0].cost;
    const faults = misses(result, ratio);
    const figures = failure ? ['', '', ''] : [seconds.toFixed(3), ratio.toFixed(2), megabytes.toFixed(0)];
    lines.push(
      `| ${[tool.name, (bytes / 1e6).toFixed(0), ...figures, faults.join('; ').replaceAll('\n', ' ')].join(' | ')} |`,
    );
    missed += faults.length;
  }
  return { text: lines.join('\n'), missed };
}
