import { Library } from "lucide-react";
import type { ReactNode } from "react";
import { button } from "@/components/button";
import { CourseGrid } from "@/components/course/course-grid";
import { EmptyState } from "@/components/empty-state";
import { Link } from "@/components/link";
import { Pager } from "@/components/pager";
import { findLastCourse, listLibrary } from "@/lib/courses/library";
import { nextLesson } from "@/lib/courses/next-lesson";
import { orNotFound, pageAccount, readerLocale, readQuery, type SearchParams } from "../request";

export const metadata = { title: "Your library" };

export default async function LibraryPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [account, query, locale] = await Promise.all([
    pageAccount("/library"),
    readQuery(searchParams),
    readerLocale(),
  ]);
  const [{ rows, nextCursor }, last] = await Promise.all([
    orNotFound(listLibrary(account, { limit: 48, cursor: query.cursor })),
    findLastCourse(account),
  ]);
  const next = last && nextLesson(last);
  const shelves = Object.groupBy(rows, ({ owned }) => (owned ? "Courses that you own" : "Courses that you have begun"));
  return (
    <div className="page grid grid-cols-1 gap-8 py-10 sm:py-14">
      <div className="flex flex-wrap items-end justify-between gap-4">
        <h1 className="text-4xl">Your library</h1>
        <Link href="/redeem" className={button("secondary")}>
          Redeem a gift code
        </Link>
      </div>
      {last && next && (
        <section aria-labelledby="continue" className="card flex flex-wrap items-center justify-between gap-4">
          <div>
            <h2 id="continue" className="text-xl">
              Continue where you left off
            </h2>
            <p className="mt-1 text-muted">{last.title}</p>
          </div>
          <Link href={`/courses/${last.slug}/${next.slug}`} className={button()}>
            Continue: {next.title}
          </Link>
        </section>
      )}
      {rows.length === 0 && (
        <EmptyState icon={Library} title="Nothing here yet">
          Courses that you buy or begin are kept here.{" "}
          <Link href="/courses" className="link">
            Browse courses
          </Link>
        </EmptyState>
      )}
      {Object.entries(shelves)
        .sort(([a], [b]) => b.localeCompare(a))
        .map(([title, courses]) => (
          <section key={title} aria-label={title}>
            <h2 className="mb-4 text-2xl">{title}</h2>
            <CourseGrid courses={courses} heading="h3" locale={locale} />
          </section>
        ))}
      <Pager path="/library" query={query} nextCursor={nextCursor} />
    </div>
  );
}
