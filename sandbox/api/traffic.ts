export interface Fault {
  kind: "none" | "down" | "error" | "rate_limit" | "lost_reply" | "slow";
  method?: string;
  path?: string;
  times?: number;
  ms?: number;
}

/** Counts API calls and decides which of them go wrong. Both start afresh with the process. */
export class Traffic {
  readonly served = { reads: 0, writes: 0, peakPerSecond: 0 };
  fault: Fault = { kind: "none" };
  /** When each call of the last second came, oldest first. */
  private lastSecond: number[] = [];

  count(kind: "reads" | "writes", now = performance.now()): void {
    this.served[kind] += 1;
    this.lastSecond = [...this.lastSecond.filter((time) => time > now - 1000), now];
    this.served.peakPerSecond = Math.max(this.served.peakPerSecond, this.lastSecond.length);
  }

  /** The fault that strikes this request, which uses up one of its `times`. */
  faultFor(method: string, path: string): Fault {
    const { fault } = this;
    if ((fault.method ?? method) !== method || !path.startsWith(fault.path ?? "")) return { kind: "none" };
    if (fault.times) this.fault = fault.times > 1 ? { ...fault, times: fault.times - 1 } : { kind: "none" };
    return fault;
  }
}
