// Orders the work of a check, so that no file is checked twice. For example, if draft.xml includes
// rules.abnf, that file is checked as a part of draft.xml and not again by itself.

import type { FileOutcome } from "./checker.js";
import type { Targets, Task } from "./targets.js";

/** Runs the tasks of a batch, and yields one outcome for each, in order. */
type RunBatch = (tasks: readonly Task[]) => AsyncIterable<FileOutcome>;

/** Checks complete documents first, and then the other files that none of them includes. */
export async function* outcomesOf(
  { tasks, host }: Targets,
  run: RunBatch,
): AsyncGenerator<{ task: Task; outcome: FileOutcome }> {
  const included = new Set<string>();
  const putOff: Task[] = [];
  async function* runBatch(batch: readonly Task[]) {
    let index = 0;
    for await (const outcome of run(batch)) {
      const task = batch[index++]!;
      for (const path of outcome.included ?? []) included.add(path);
      if (outcome.status === "put-off") putOff.push({ path: task.path, origin: "leftover" });
      yield { task, outcome };
    }
  }
  yield* runBatch(tasks);
  yield* runBatch(putOff.filter(({ path }) => !included.has(host.realPath(path))));
}
