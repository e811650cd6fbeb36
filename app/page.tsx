import type { Metadata } from "next";
import type { ReactNode } from "react";
import { button } from "@/components/button";
import { CourseGrid } from "@/components/course/course-grid";
import { Link } from "@/components/link";
import { Notice } from "@/components/notice";
import { currentActor } from "@/lib/accounts/auth";
import { listCourses } from "@/lib/courses/catalogue";
import { publicMetadata } from "./public-metadata";
import { currentSite, readerLocale, readQuery, type SearchParams } from "./request";

export const generateMetadata = (): Promise<Metadata> => publicMetadata({ path: "/" });

export default async function HomePage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [actor, { homeHeading, homeText }] = await Promise.all([currentActor(), currentSite()]);
  const deleted = !actor && (await readQuery(searchParams)).done === "deleted";
  const { rows: courses } = await listCourses(actor, { limit: 6 });
  return (
    <div className="page pb-16">
      {deleted && (
        <div className="pt-6">
          <Notice tone="good">Your account is deleted, and you will not be charged again.</Notice>
        </div>
      )}
      <section className="mx-auto max-w-2xl py-14 text-center sm:py-24">
        <h1 className="text-4xl sm:text-6xl">{homeHeading}</h1>
        <p className="mt-5 text-lg text-pretty text-muted">{homeText}</p>
        <div className="mt-8 flex flex-wrap justify-center gap-3">
          <Link href="/courses" className={button("primary", "px-6")}>
            Browse courses
          </Link>
          <Link href="/pricing" className={button("secondary", "px-6")}>
            See plans
          </Link>
        </div>
      </section>
      {courses.length > 0 && <h2 className="mb-6 text-2xl">Start here</h2>}
      <CourseGrid courses={courses} heading="h3" locale={await readerLocale()} />
    </div>
  );
}
