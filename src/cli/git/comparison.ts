import { runChecks } from "../../actions/check.js";
import { markOld } from "../../actions/old-findings.js";
import type { Draft, Loader } from "../../grammar/load.js";
import { formerDraft, roleSince } from "../../node/history.js";
import { changedOrigins, copiedOrigins, type Revisions } from "../../node/origins.js";
import type { EarlierRevision } from "../../node/snapshots.js";
import type { Format, Role } from "../../readers/format.js";
import type { SourceFile } from "../../source/file.js";
import type { RatedFinding } from "../../source/finding.js";
import type { CheckJob } from "../checker.js";
import { loaderFor } from "../input.js";

/** Compares the documents of one run with an earlier revision. */
export class RevisionComparison {
  private readonly revisions: Revisions;

  constructor(
    private readonly job: CheckJob,
    loader: Loader,
    earlier: EarlierRevision,
  ) {
    this.revisions = { earlier, loader, earlierLoader: loaderFor(job, earlier.host) };
  }

  roleOf(file: SourceFile): Role {
    return roleSince(this.revisions.earlier, file);
  }

  formerDraft(path: string, format?: Format): Promise<Draft | undefined> {
    return formerDraft(this.revisions.earlier, this.revisions.earlierLoader, path, format);
  }

  /** Marks as old the findings whose text was moved or copied here from another document. */
  async markMoved(
    draft: Draft,
    findings: RatedFinding[],
    former: Draft | undefined,
  ): Promise<RatedFinding[]> {
    const { job, revisions } = this;
    const fails = ({ old, severity }: RatedFinding) =>
      !old && (severity === "error" || (job.strict === true && severity === "warning"));
    let marked = findings;
    if (!marked.some(fails)) return marked;
    const origins = [changedOrigins, ...(former ? [] : [copiedOrigins])];
    for (const originsOf of origins) {
      for await (const origin of originsOf(draft, revisions)) {
        marked = markOld(draft, marked, origin, (one) => runChecks(one, job));
        if (!marked.some(fails)) return marked;
      }
    }
    return marked;
  }
}
