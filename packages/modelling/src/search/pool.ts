import type { Candidate } from '../model/structure.js';

/** The distinct local minima found so far, best first. */
export class Pool<C extends Candidate> {
  readonly members: C[] = [];

  /** Costs within the share `sameCost` of each other belong to one minimum. */
  constructor(private readonly sameCost: number) {}

  /** Returns whether the candidate is clearly better than all before it. */
  add(candidate: C | undefined): boolean {
    if (!candidate) return false;
    const { members } = this;
    const twin = members.findIndex(({ cost }) => Math.abs(cost - candidate.cost) <= this.sameCost * cost);
    if (twin < 0) members.push(candidate);
    else if (candidate.cost < members[twin].cost) members[twin] = candidate;
    members.sort((a, b) => a.cost - b.cost);
    return twin < 0 && members[0] === candidate;
  }
}
