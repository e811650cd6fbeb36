import type { TypedPlan } from "../../lib/plans/plan-input";

type DemoPlan = { draftId: string; plan: TypedPlan };
type DemoLesson = {
  slug: string;
  title: string;
  summary: string;
  minutes: number;
  needs: "nothing" | "any plan" | "pro";
};
type DemoCourse = {
  slug: string;
  title: string;
  summary: string;
  price: string;
  creditPrice: string;
  lessons: DemoLesson[];
};

export const PLUS: DemoPlan = {
  draftId: "6f1c1d52-83b4-4c0e-9a57-2b7d0e4a9c01",
  plan: {
    name: "Plus",
    description: "The everyday skills, from the first lesson to the last.",
    features: "All of SQL that answers questions\nAll of Git without fear\nCancel at any time",
    order: "1",
    trialDays: "0",
    highlighted: false,
    prices: [
      { interval: "month", currency: "usd", amount: "15" },
      { interval: "year", currency: "usd", amount: "144" },
      { interval: "month", currency: "eur", amount: "14" },
      { interval: "year", currency: "eur", amount: "135" },
    ],
  },
};

export const PRO: DemoPlan = {
  draftId: "0b9e7a34-51d6-4f28-b3c9-8e6f2d1a7c02",
  plan: {
    name: "Pro",
    description: "Every course, for people who ship to production.",
    features: "All of Money in software\nEvery other course\nCancel at any time",
    order: "2",
    trialDays: "14",
    highlighted: true,
    prices: [
      { interval: "month", currency: "usd", amount: "29" },
      { interval: "year", currency: "usd", amount: "278" },
      { interval: "month", currency: "eur", amount: "27" },
      { interval: "year", currency: "eur", amount: "259" },
    ],
  },
};

export const PACK = {
  id: "d3a1f6c8-7b42-4e95-8c07-5f9e2b6a1d03",
  name: "Starter pack",
  credits: "100",
  amount: "80",
  currency: "usd",
};

export const COURSES: DemoCourse[] = [
  {
    slug: "sql",
    price: "39",
    creditPrice: "40",
    title: "SQL that answers questions",
    summary: "Go from a table of rows to a figure that you can defend, with filters, joins and groups.",
    lessons: [
      {
        slug: "select-and-where",
        title: "Ask for rows",
        summary: "SELECT, WHERE, and the value that equals nothing.",
        minutes: 3,
        needs: "nothing",
      },
      {
        slug: "joins",
        title: "Join two tables",
        summary: "Combine rows without losing any or counting them twice.",
        minutes: 4,
        needs: "any plan",
      },
      {
        slug: "groups",
        title: "Count and sum",
        summary: "Turn many rows into one figure for each group.",
        minutes: 3,
        needs: "any plan",
      },
    ],
  },
  {
    slug: "git",
    price: "29",
    creditPrice: "30",
    title: "Git without fear",
    summary: "Learn what Git really stores, and you can undo nearly any mistake and find any bug’s origin.",
    lessons: [
      {
        slug: "snapshots",
        title: "Commits are snapshots",
        summary: "Three ideas that explain most commands.",
        minutes: 3,
        needs: "nothing",
      },
      {
        slug: "undo",
        title: "Undo almost anything",
        summary: "Which command takes back which mistake.",
        minutes: 4,
        needs: "any plan",
      },
      {
        slug: "bisect",
        title: "Find the commit that broke it",
        summary: "Search a thousand commits in ten steps.",
        minutes: 3,
        needs: "any plan",
      },
    ],
  },
  {
    slug: "money",
    price: "59",
    creditPrice: "60",
    title: "Money in software",
    summary: "Store, split and charge amounts so that the books add up, even when the network fails.",
    lessons: [
      {
        slug: "integers",
        title: "Count in cents",
        summary: "Why a price must never be a float.",
        minutes: 3,
        needs: "nothing",
      },
      {
        slug: "splitting",
        title: "Split without losing a cent",
        summary: "Share out a total so that the parts add up.",
        minutes: 4,
        needs: "pro",
      },
      {
        slug: "idempotency",
        title: "Charge exactly once",
        summary: "What to do when you cannot know whether it worked.",
        minutes: 4,
        needs: "pro",
      },
    ],
  },
];
