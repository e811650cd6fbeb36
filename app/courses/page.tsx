import { SearchX } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { CourseGrid } from "@/components/course/course-grid";
import { EmptyState } from "@/components/empty-state";
import { Pager } from "@/components/pager";
import { SearchForm } from "@/components/search-form";
import { currentActor } from "@/lib/accounts/auth";
import { listCourses } from "@/lib/courses/catalogue";
import { publicMetadata } from "../public-metadata";
import { orNotFound, readerLocale, readQuery, type SearchParams } from "../request";

export const generateMetadata = (): Promise<Metadata> => publicMetadata({ path: "/courses", title: "Courses" });

export default async function CoursesPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const query = await readQuery(searchParams);
  const { q, cursor } = query;
  const { rows, nextCursor } = await orNotFound(listCourses(await currentActor(), { limit: 24, cursor }, q));
  return (
    <div className="page grid grid-cols-1 gap-8 py-10 sm:py-14">
      <div className="flex flex-wrap items-end justify-between gap-6">
        <div>
          <h1 className="text-4xl">Courses</h1>
          <p className="mt-2 text-lg text-muted">
            Free lessons are open to everyone. A plan or a purchase opens the rest.
          </p>
        </div>
        <SearchForm path="/courses" label="Search courses" value={q} />
      </div>
      {q && rows.length === 0 ? (
        <EmptyState icon={SearchX} title="No course matches">
          Nothing has all the words of “{q.slice(0, 100)}”. Try fewer, or others.
        </EmptyState>
      ) : (
        <CourseGrid courses={rows} heading="h2" locale={await readerLocale()} />
      )}
      <Pager path="/courses" query={query} nextCursor={nextCursor} />
    </div>
  );
}
