import type { Metadata } from "next";
import { notFound } from "next/navigation";
import { cache, type ReactNode } from "react";
import { BackLink } from "@/components/back-link";
import { CourseProgress } from "@/components/course/course-progress";
import { LessonList } from "@/components/course/lesson-list";
import { Link } from "@/components/link";
import { currentActor } from "@/lib/accounts/auth";
import { readLesson } from "@/lib/courses/read-lesson";
import { publicMetadata } from "../../../public-metadata";
import { currentOverview, readerLocale } from "../../../request";
import { LessonContent } from "./lesson-content";
import { LessonSteps } from "./lesson-steps";
import { Paywall } from "./paywall";

type Props = { params: Promise<{ course: string; lesson: string }> };

const load = cache(
  async (course: string, lesson: string) =>
    (await readLesson(await currentActor(), course, lesson, currentOverview())) ?? notFound(),
);

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  const slugs = await params;
  const { course, lesson } = await load(slugs.course, slugs.lesson);
  return publicMetadata({
    path: `/courses/${course.slug}/${lesson.slug}`,
    title: lesson.title,
    description: lesson.summary || course.summary,
    coverId: course.coverId,
  });
}

export default async function LessonPage({ params }: Props): Promise<ReactNode> {
  const slugs = await params;
  const reading = await load(slugs.course, slugs.lesson);
  const { course, lesson } = reading;
  const coursePath = `/courses/${course.slug}`;
  const signedIn = Boolean(await currentActor());
  const signInPath = signedIn ? null : `/sign-in?next=${coursePath}/${lesson.slug}`;

  return (
    <div className="page grid grid-cols-1 gap-12 py-10 sm:py-14 lg:grid-cols-[minmax(0,1fr)_20rem] lg:gap-16">
      <article>
        <BackLink href={coursePath}>{course.title}</BackLink>
        <h1 className="text-4xl sm:text-5xl">{lesson.title}</h1>
        <p className="mt-3 text-lg text-muted empty:hidden">{lesson.summary}</p>
        <p className="mt-3 mb-8 flex gap-4 border-b border-line pb-6 text-sm text-muted">
          Lesson {course.lessons.indexOf(lesson) + 1} of {course.lessons.length}
          {lesson.minutes > 0 && ` · ${lesson.minutes} min`}
          {course.editable && (
            <Link href={`/teach/lessons/${lesson.id}`} className="link">
              Edit lesson
            </Link>
          )}
        </p>
        {reading.content === null ? (
          <Paywall reading={reading} signInPath={signInPath} locale={await readerLocale()} />
        ) : (
          <LessonContent lesson={lesson} content={reading.content} signedIn={signedIn} />
        )}
        <LessonSteps course={course} lesson={lesson} canComplete={signedIn && lesson.open} />
      </article>
      <nav
        aria-labelledby="contents"
        className="grid grid-cols-1 gap-3 self-start lg:sticky lg:top-8 lg:max-h-[calc(100dvh-4rem)] lg:overflow-y-auto"
      >
        <h2 id="contents" className="text-lg">
          In this course
        </h2>
        {signedIn && <CourseProgress course={course} />}
        <LessonList course={course} currentId={lesson.id} />
      </nav>
    </div>
  );
}
