import type { z } from "zod";
import type { Account, Actor } from "@/lib/accounts/actor";

export type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

/** `optional` is for public records that say more to someone who is signed in. */
type Token = "required" | "optional" | "none";

type NamesIn<Path> = Path extends `${string}{${infer Name}}${infer Rest}` ? Name | NamesIn<Rest> : never;

type Call<Route, Needed, Query, Body> = {
  actor: Needed extends "required" ? Account : Actor;
  params: Record<NamesIn<Route>, string>;
  query: z.output<Query>;
  body: z.output<Body>;
  idempotencyKey: string | undefined;
  headers: Headers;
};

/** One route of the API. Its schemas check the request, shape the answer and make the OpenAPI document. */
export type Endpoint<
  Route extends `${Method} /${string}` = `${Method} /${string}`,
  Needed extends Token = Token,
  Query extends z.ZodObject = z.ZodObject,
  Body extends z.ZodObject = z.ZodObject,
  Answer extends z.ZodType = z.ZodType,
> = {
  route: Route;
  summary: string;
  token: Needed;
  query?: Query;
  body?: Body;
  /** Whatever it does not name is dropped, so a row cannot leak a column. */
  answer: Answer;
  status?: 201;
  /** For a call that nothing else tells from a second, deliberate one. */
  needsKey?: true;
  handle(call: Call<Route, Needed, Query, Body>): Promise<z.input<Answer>>;
};

export function endpoint<
  Route extends `${Method} /${string}`,
  Needed extends Token,
  Answer extends z.ZodType,
  Query extends z.ZodObject = z.ZodObject,
  Body extends z.ZodObject = z.ZodObject,
>(definition: Endpoint<Route, Needed, Query, Body, Answer>): Endpoint {
  return definition as unknown as Endpoint;
}

export function routeOf({ route }: Endpoint): { method: Method; path: string } {
  const [method, path] = route.split(" ") as [Method, string];
  return { method, path };
}

/** Every change made with a token may carry an Idempotency-Key. */
export function takesKey(one: Endpoint): boolean {
  return one.token === "required" && routeOf(one).method !== "GET";
}
