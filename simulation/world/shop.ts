import { aLearner, aPlan, theAdmin, twoPlans } from "@/test/builders";
import { aCourse, aPack } from "@/test/course-builders";

export const LEARNERS = ["Ada", "Ben", "Cy"];
export const PRICES = ["Plus monthly", "Pro monthly", "Trial monthly", "Plus yearly", "Pro yearly", "Trial weekly"];
export const CREDITS = { inPack: 50, forCourse: 30 };

/** The people and the catalogue that every history begins with. */
export async function openShop() {
  const admin = await theAdmin();
  const { plus, pro } = await twoPlans();
  const trial = await aPlan({
    name: "Trial",
    order: "3",
    trialDays: "7",
    prices: [
      { amount: "39.99", currency: "usd", interval: "month" },
      { amount: "11.11", currency: "usd", interval: "week" },
    ],
  });
  const plans = [plus, pro, trial];
  const prices = plans.flatMap((plan) => plan.prices.map((price) => [`${plan.name} ${price.interval}ly`, price]));

  const course = await aCourse({ creditPrice: "" });
  const forCredits = { author: course.author, creditPrice: `${CREDITS.forCourse}` };
  const learners = {};
  for (const name of LEARNERS) learners[name] = await aLearner({ name });
  return {
    admin,
    learners,
    plans,
    prices: Object.fromEntries(prices),
    course,
    creditCourses: [await aCourse({ ...forCredits, title: "Sails" }), await aCourse({ ...forCredits, title: "Tides" })],
    pack: await aPack({ credits: `${CREDITS.inPack}` }),
  };
}
