import { z } from "zod";
import { endpoint, type Endpoint } from "../endpoint";
import { openApiDocument } from "../open-api";
import { ACCOUNTS } from "./accounts";
import { COURSES } from "./courses";
import { ORDERS } from "./orders";
import { PAYMENT_METHODS } from "./payment-methods";
import { SUBSCRIPTIONS } from "./subscriptions";

const GROUPS: Record<string, Endpoint[]> = {
  Accounts: ACCOUNTS,
  "Customer and payment methods": PAYMENT_METHODS,
  Subscriptions: SUBSCRIPTIONS,
  "Products and orders": ORDERS,
  Courses: COURSES,
  Reference: [
    endpoint({
      route: "GET /openapi.json",
      summary: "This document",
      token: "none",
      answer: z.looseObject({ openapi: z.string() }),
      handle: async () => openApiDocument(GROUPS),
    }),
  ],
};

export const ENDPOINTS = Object.values(GROUPS).flat();
