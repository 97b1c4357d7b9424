/** Disjoint sets of the numbers below a count. Each set is named by one of its members, its leader. */
export class Groups {
  private readonly parent: Int32Array;
  /** The members of a set form a cycle. */
  private readonly nextMember: Int32Array;

  constructor(count: number) {
    this.parent = new Int32Array(count).map((_, n) => n);
    this.nextMember = this.parent.slice();
  }

  leaderOf(member: number): number {
    const { parent } = this;
    let at = member;
    for (; parent[at] !== at; at = parent[at]) parent[at] = parent[parent[at]];
    return at;
  }

  /** Puts one leader's set into another's. */
  join(follower: number, leader: number): void {
    const { nextMember } = this;
    this.parent[follower] = leader;
    const next = nextMember[follower];
    nextMember[follower] = nextMember[leader];
    nextMember[leader] = next;
  }

  /** All members of the set that holds this one. */
  membersOf(member: number): number[] {
    const members = [member];
    for (let at = this.nextMember[member]; at !== member; at = this.nextMember[at]) members.push(at);
    return members;
  }
}
