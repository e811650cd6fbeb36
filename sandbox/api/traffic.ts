export interface Fault {
  kind: "none" | "down" | "error" | "rate_limit" | "lost_reply" | "slow";
  method?: string;
  path?: string;
  times?: number;
  ms?: number;
}

/** Calls a second, for the account and for any one endpoint. */
export interface RateLimits {
  all: number;
  endpoint: number;
}

/** Counts API calls and decides which of them go wrong. Both start afresh with the process. */
export class Traffic {
  readonly served = { reads: 0, writes: 0, peakPerSecond: 0, overLimit: 0, byEndpoint: {} as Record<string, number> };
  fault: Fault = { kind: "none" };
  limits: RateLimits | null = null;
  /** The calls of the last second that were within the limits, oldest first. */
  private lastSecond: { time: number; route: string }[] = [];

  /** Counts a call, and says whether it is within the limits. */
  admit(kind: "reads" | "writes", route: string, now = performance.now()): boolean {
    const { served, limits } = this;
    served[kind] += 1;
    served.byEndpoint[route] = (served.byEndpoint[route] ?? 0) + 1;
    this.lastSecond = this.lastSecond.filter(({ time }) => time > now - 1000);
    const { lastSecond } = this;
    if (
      limits &&
      (lastSecond.length >= limits.all || lastSecond.filter((call) => call.route === route).length >= limits.endpoint)
    ) {
      served.overLimit += 1;
      return false;
    }
    served.peakPerSecond = Math.max(served.peakPerSecond, lastSecond.push({ time: now, route }));
    return true;
  }

  /** The fault that strikes this request, which uses up one of its `times`. */
  faultFor(method: string, path: string): Fault {
    const { fault } = this;
    if ((fault.method ?? method) !== method || !path.startsWith(fault.path ?? "")) return { kind: "none" };
    if (fault.times) this.fault = fault.times > 1 ? { ...fault, times: fault.times - 1 } : { kind: "none" };
    return fault;
  }
}
