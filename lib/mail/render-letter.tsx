import { Body, Button, Container, Head, Heading, Html, Preview, render, Text } from "@react-email/components";
import { siteUrl } from "../config/settings";
import type { Site } from "../db/generated/client";
import { shadesOf } from "../site/palette";
import type { Letter } from "./message";

const STYLES = {
  body: { backgroundColor: "#f7f5f0", color: "#1c211f", fontFamily: "system-ui, sans-serif" },
  card: { backgroundColor: "#ffffff", borderRadius: 12, margin: "24px auto", maxWidth: 520, padding: "12px 32px 32px" },
  brand: { fontFamily: "Georgia, serif", fontSize: 20, fontWeight: 700 },
  heading: { fontFamily: "Georgia, serif", fontSize: 24, lineHeight: "32px" },
  text: { fontSize: 16, lineHeight: "26px" },
  button: { borderRadius: 8, color: "#ffffff", fontWeight: 600, padding: "12px 20px" },
};

export async function renderLetter(
  letter: Letter,
  name: string,
  { name: siteName, accentColour }: Site,
): Promise<{ html: string; text: string }> {
  const { action } = letter;
  const { accent } = shadesOf(accentColour, "light");
  const paragraphs = [`Hello ${name},`, ...letter.paragraphs];
  const html = await render(
    <Html lang="en">
      <Head />
      <Preview>{letter.paragraphs[0] ?? letter.subject}</Preview>
      <Body style={STYLES.body}>
        <Container style={STYLES.card}>
          <Text style={{ ...STYLES.brand, color: accent }}>{siteName}</Text>
          <Heading style={STYLES.heading}>{letter.subject}</Heading>
          {paragraphs.map((paragraph, index) => (
            <Text key={index} style={STYLES.text}>
              {paragraph}
            </Text>
          ))}
          {action && (
            <Button href={siteUrl(action.path)} style={{ ...STYLES.button, backgroundColor: accent }}>
              {action.label}
            </Button>
          )}
        </Container>
      </Body>
    </Html>,
  );
  const link = action ? [`${action.label}: ${siteUrl(action.path)}`] : [];
  return { html, text: [...paragraphs, ...link, siteName].join("\n\n") };
}
