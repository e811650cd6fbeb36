import { Lock } from "lucide-react";
import type { ReactNode } from "react";
import { button } from "@/components/button";
import { Link } from "@/components/link";
import { opens } from "@/lib/access/access";
import { blocksCheckout } from "@/lib/access/subscription-state";
import type { LessonReading } from "@/lib/courses/read-lesson";
import { formatMoney } from "@/lib/money/format-money";
import { countOf } from "@/lib/typed-text";

type Props = { reading: Extract<LessonReading, { content: null }>; signInPath: string | null; locale: string };

export function Paywall({ reading, signInPath, locale }: Props): ReactNode {
  const { course, lesson, neededPlan, standing } = reading;
  const { access, subscription } = standing;
  const { product, creditPrice, slug } = course;
  // Their plan would open it, were it paid up. The fix is on the account page, not in a second subscription.
  const lapsed = subscription && blocksCheckout(subscription) && opens(subscription.plan, lesson);
  const byPlan = lesson.needs === "plan";
  const [title, advice] = lapsed
    ? [`Your ${subscription.plan.name} plan is not paid up`, "Your account page says why, and what opens this lesson."]
    : byPlan
      ? [
          `This lesson needs ${neededPlan ? `the ${neededPlan.name} plan` : "a paid plan"}`,
          "Every higher plan includes it too.",
        ]
      : ["This lesson comes with the course", "No plan includes it. Get the course once, and it is yours for good."];
  const price = product ? formatMoney(product, locale, { short: true }) : creditPrice && countOf(creditPrice, "credit");
  return (
    <section aria-labelledby="paywall" className="card flex flex-col items-center py-12 text-center">
      <Lock aria-hidden className="size-12 rounded-full bg-accent-wash p-3 text-accent" />
      <h2 id="paywall" className="mt-4 text-2xl">
        {title}
      </h2>
      <p className="mt-2 max-w-sm text-muted">
        {advice}
        {byPlan && access.premium && ` You are on ${access.plan.name}.`}
      </p>
      <div className="mt-6 flex flex-wrap justify-center gap-3">
        {byPlan && (
          <Link href={lapsed ? "/account" : "/pricing"} className={button("primary", "px-6")}>
            {lapsed ? "Go to your account" : "See plans"}
          </Link>
        )}
        {price && (
          <Link href={`/courses/${slug}`} className={button(byPlan ? "secondary" : "primary", "px-6")}>
            Get the course for {price}
          </Link>
        )}
      </div>
      {signInPath && (
        <p className="mt-5 text-sm text-muted">
          Paid already?{" "}
          <Link href={signInPath} className="link">
            Sign in to read it
          </Link>
        </p>
      )}
    </section>
  );
}
