import type { Metadata } from "next";
import { notFound } from "next/navigation";
import { cache, type ReactNode } from "react";
import { BackLink } from "@/components/back-link";
import { button } from "@/components/button";
import { courseLength } from "@/components/course/course-grid";
import { CourseProgress } from "@/components/course/course-progress";
import { Cover } from "@/components/course/cover";
import { LessonList } from "@/components/course/lesson-list";
import { DoneNotice } from "@/components/done-notice";
import { Link } from "@/components/link";
import { Notice } from "@/components/notice";
import { currentActor } from "@/lib/accounts/auth";
import { findCourse } from "@/lib/courses/catalogue";
import { lastSeen, nextLesson } from "@/lib/courses/next-lesson";
import { publicMetadata } from "../../public-metadata";
import { currentOverview, readQuery, type SearchParams } from "../../request";
import { BuyBox } from "./buy-box";

type Props = { params: Promise<{ course: string }>; searchParams: SearchParams };

const load = cache(
  async (slug: string) => (await findCourse(await currentActor(), slug, currentOverview()))?.course ?? notFound(),
);

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const { slug, title, summary, coverId } = await load((await params).course);
  return publicMetadata({ path: `/courses/${slug}`, title, description: summary, coverId });
}

export default async function CoursePage({ params, searchParams }: Props): Promise<ReactNode> {
  const [course, { done }] = await Promise.all([load((await params).course), readQuery(searchParams)]);
  const { title, summary, author, published, owned, editable, lessons } = course;
  const [begun, next] = [lastSeen(course), nextLesson(course)];
  const start = next ?? lessons[0];
  return (
    <div className="page grid grid-cols-1 gap-x-16 gap-y-10 py-10 sm:py-14 lg:grid-cols-[minmax(0,1fr)_22rem] lg:grid-rows-[auto_1fr]">
      <div className="grid grid-cols-1 gap-4">
        <div className="-mb-4">
          <BackLink href="/courses">All courses</BackLink>
        </div>
        <DoneNotice text={done === "owned" && owned && "This course is yours now, for good."} />
        {!published && (
          <Notice tone="warning">
            This course is not published. {owned ? "It stays open to you." : "Learners cannot see it."}
          </Notice>
        )}
        <h1 className="text-4xl sm:text-5xl">{title}</h1>
        <p className="text-lg text-muted empty:hidden">{summary}</p>
        <p className="text-sm text-muted">
          {[author.name && `By ${author.name}`, courseLength(course)].filter(Boolean).join(" · ")}
        </p>
        <div className="mt-2 flex flex-wrap items-center gap-3">
          {start && (
            <Link href={`/courses/${course.slug}/${start.slug}`} className={button()}>
              {begun && next ? `Continue: ${next.title}` : begun ? "Start again" : "Start the course"}
            </Link>
          )}
          {editable && (
            <Link href={`/teach/courses/${course.id}`} className={button("secondary")}>
              Edit course
            </Link>
          )}
        </div>
      </div>
      <div className="card self-start overflow-hidden p-0 lg:sticky lg:top-8 lg:row-span-2">
        <Cover course={course} />
        <div className="grid grid-cols-1 gap-4 p-5 empty:hidden sm:p-6">
          {begun && <CourseProgress course={course} />}
          <BuyBox course={course} />
        </div>
      </div>
      <div>
        <h2 className="mb-4 text-2xl">Lessons</h2>
        <LessonList course={course} />
      </div>
    </div>
  );
}
