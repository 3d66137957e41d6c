// The page at the sizes that people use.

import assert from "node:assert/strict";

import axe from "axe-core";

import { LAPTOP, PHONE, onPage, seat, settled, visit } from "./page.js";

for (const screen of [PHONE, LAPTOP]) {
  const check = async (page) => {
    for (const address of ["", "?n=2", "?n=40&teacher=1", "?n=28&table=outer", "?seed=1&step=3"]) {
      await visit(page, address);
      for (const part of ["#today", "#table svg", ".score", "#prompt", "#bar"]) {
        const { y, height } = await page.locator(part).boundingBox();
        assert.ok(y + height <= screen.viewport.height, `${part} of ${address} ends at ${y + height}`);
      }
    }
  };
  onPage(`the table, the score and the prompt fit ${screen.viewport.width} px`, "", check, screen);
}

for (const [colorScheme, width, address] of [
  ["light", 1280, "?moves=1R_3L_2L*&seat=5&teacher=1&challenge.seat=2"],
  ["dark", 1280, "?n=4&moves=1R_2L'_4R_3R&spread.n=1e6"],
  ["dark", 390, "?n=60&moves=1R&seed=1&step=9&spread.n=1e9"],
  ["light", 390, "?day=2026-12-24&moves=3R_8R_1R_6R_5L_10R_11R_7L'_2R_9R_12R_4R*"],
  ["light", 390, "?diners=13&sizes.p=2"],
  ["light", 320, "?n=60&table=outer&hint=1"],
  ["dark", 320, "?n=60&diners=59&seed=1&step=59&mine=n%3D12&sizes.places=2&density.p=1e-30"],
]) {
  const check = async (page) => {
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => window.axe.run());
    assert.deepEqual(
      violations.map(({ id, nodes }) => [id, nodes[0].html]),
      [],
    );
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  };
  onPage(`axe finds nothing, and nothing overflows: ${colorScheme}, ${width} px`, address, check, {
    colorScheme,
    viewport: { width, height: 800 },
    refusals: true,
  });
}

for (const height of [664, PHONE.viewport.height]) {
  const check = async (page) => {
    await seat(page, 2).tap();
    await settled(page);
    for (const part of ["#table svg", "#actions"]) {
      const box = await page.locator(part).boundingBox();
      assert.ok(box.y >= 0 && box.y + box.height <= height + 1, part);
    }
  };
  const screen = { ...PHONE, viewport: { width: 390, height } };
  onPage(`a teacher sees the table and every reach in ${height} px`, "?teacher=1&french=1/2&moves=1R", check, screen);
}

onPage(
  "the verdict on a challenge comes on screen",
  "?challenge.number=5",
  async (page) => {
    await page.getByText("Learn the tricks").tap();
    await seat(page, 9, "#puzzle").tap();
    await settled(page);
    const { y, height } = await page.locator("#verdict").boundingBox();
    assert.ok(y + height <= PHONE.viewport.height + 1);
  },
  PHONE,
);
