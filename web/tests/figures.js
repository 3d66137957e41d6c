// The charts.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";

import { api, assertRefused, enter, linked, onPage, press, settled, text, visit } from "./page.js";
import { origin } from "./server.js";

const labels = (page, selector) => page.locator(selector).allTextContents();
const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const areApart = (boxes) => boxes.every((a, index) => !boxes.slice(0, index).some((b) => meet(a, b)));

onPage("thirty pages that open at once fit the burst of deploy/nginx.conf", "", async (page) => {
  const urls = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  const asked = urls.filter((url) => url.includes("/v1/")).length;
  const site = await readFile(new URL("../../deploy/nginx.conf", import.meta.url), "utf8");
  assert.ok(asked > 0 && 30 * asked <= Number(site.match(/burst=(\d+)/)[1]), `${asked} requests`);
});

onPage("each chart has values on hover, and its CSV", "", async (page) => {
  for (const [id, lines, header] of [
    ["sizes", 4, "n,expected"],
    ["limits", 4, "p,p_decimal"],
    ["spread", 2, "napkinless,"],
    ["density", 2, "p,p_decimal"],
  ]) {
    const [chart, before] = [page.locator(`#${id} .chart > svg`), await text(page, `#${id} figcaption`)];
    assert.equal(await chart.locator(".line, .bars").count(), lines);
    await chart.hover({ position: { x: 200, y: 100 } });
    assert.notEqual(await text(page, `#${id} figcaption`), before);
    const csv = await fetch(await page.locator(`#${id} figcaption a`).first().getAttribute("href"));
    assert.ok((await csv.text()).startsWith(header));
  }
  await page.locator("#sizes .chart > svg").press("Home");
  assert.match(await text(page, "#sizes figcaption"), /Seats: 3.*optimal\)16.67%.*Random seating8.333%/);
  assert.deepEqual(await labels(page, "#sizes .value"), ["3/16, the limit of optimal play"]);
});

onPage(
  "a rule of one's own is drawn beside the optimum, and a link restores it",
  "?sizes.to=10",
  async (page) => {
    await enter(page, "#sizes [name=places]", "-2,-3");
    await page.reload();
    await settled(page);
    await page.locator("#sizes .exact summary").click();
    await page.locator("#sizes .exact pre").first().waitFor();
    const { proportion_exact } = await api("expectation?n=10&strategy=custom&places=-2,-3&exact=true");
    assert.equal((await labels(page, "#sizes .exact pre"))[4], proportion_exact);
    await enter(page, "#sizes [name=places]", "0");
    assert.match(await text(page, "#sizes .problem"), /the place 0\..* Until then it stays -2,-3/);
    assert.equal(await page.locator("#sizes .chart > svg .line").count(), 5);
    await enter(page, "#sizes [name=places]", "");
    assert.equal(await page.locator("#sizes .chart > svg .line").count(), 4);
  },
  { refusals: true },
);

onPage("a rule of one's own can be watched", "?table=inner&strategy=custom&places=5&seed=1&step=1", async (page) => {
  assert.match(await text(page, "#last"), /Diner 1, in seat 5/);
  assert.ok(await page.locator("#rival [name=places]").isVisible());
});

onPage("the corners are where the napkinless per seat bend", "", async (page) => {
  assert.deepEqual(await labels(page, "#density .value"), ["15/16", "3/4", "13/20", "29/56", "61/144", "125/352"]);
  for (const [p, french] of [
    ["0.3", "0"],
    ["0.8", "1/2"],
    ["1/2", "1"],
    ["1/2", "2/3"],
  ]) {
    await visit(page, `?density.p=${p}&density.french=${french}`);
    const across = (selector) => page.locator(selector).evaluateAll((all) => all.map((it) => it.getAttribute("cx")));
    const ends = (await page.locator("#density .line").first().getAttribute("d")).match(/(?<=[ML])[\d.]+/g).map(Number);
    const corners = (await across("#density .corner")).map((x) => (x - ends[0]) / (ends.at(-1) - ends[0]));
    assert.ok(corners.length > 0);
    for (const corner of corners) {
      const perSeat = async (at) => at * (await api(`limit?p=${p}&french=${french}&density=${at.toFixed(15)}`)).low;
      const [below, at, above] = await Promise.all([-1e-4, 0, 1e-4].map((step) => perSeat(corner + step)));
      assert.ok(2 * at - below - above > 1e-12, `${p}, ${french}: ${corner}`);
    }
  }
  await visit(page, "?density.p=0");
  assert.equal(await page.locator("#density .corner").count(), 0);
});

for (const width of [320, 390]) {
  const check = async (page) => {
    assert.match(await text(page, "#density figcaption"), /first corners.*125\/352.*More can follow/);
    for (const address of ["", "?density.p=0.3", "?density.french=0.2"]) {
      await visit(page, address);
      const boxes = await page
        .locator("#density .value")
        .evaluateAll((all) => all.map((it) => it.getBoundingClientRect()));
      assert.ok(boxes.length > 1 && areApart(boxes), address);
    }
  };
  onPage(`no label of a corner covers another at ${width} px`, "", check, { viewport: { width, height: 800 } });
}

onPage("a distribution can be read at eight seats and at a million", "?spread.n=8", async (page) => {
  assert.deepEqual(await labels(page, "#spread .tick:not(.across, .value)"), ["0", "1", "2"]);
  assert.deepEqual(await labels(page, "#spread .value"), ["31%", "55%", "14%", "1.8%", "51%", "47%"]);
  await enter(page, "#spread [name=n]", "1e6");
  for (const style of [0, 1]) {
    const [hump, sample] = await page.locator(`#spread .bars.series-${style}`).all();
    assert.ok((await hump.boundingBox()).width > 400);
    const look = (it) =>
      it.evaluate((path) => ["fill", "fillOpacity", "stroke"].map((name) => getComputedStyle(path)[name]));
    assert.deepEqual(await look(hump), await look(sample));
  }
});

onPage(
  "exact fractions and the polynomial are one click away",
  "?spread.n=4&spread.p=1/3&sizes.to=8",
  async (page) => {
    for (const id of ["sizes", "spread"]) await page.locator(`#${id} .exact summary`).click();
    await page.locator("#spread .exact pre").first().waitFor();
    await settled(page);
    assert.equal((await labels(page, "#sizes .exact pre"))[0], "93/512");
    const [chances, , polynomial] = await labels(page, "#spread .exact pre");
    assert.equal(chances, "0 napkinless: 1/3\n1 napkinless: 2/3");
    assert.equal(polynomial, "p from 0 to 1: 3*p*(1 - p)");
    await enter(page, "#spread [name=n]", "1");
    assert.match(await text(page, "#spread .exact"), /at 1 seat:/);
    await enter(page, "#spread [name=n]", "200");
    assert.match((await labels(page, "#spread .exact pre"))[0], /^Counts with a chance below 1e-7 are left out/);
    await enter(page, "#spread [name=n]", "1e6");
    assert.match(await text(page, "#spread .exact"), /too long to write out/);
    assert.equal(await text(page, "#spread .problem"), "");
  },
  { refusals: true },
);

onPage("a slow answer shows work, and never overwrites a newer one", "", async (page) => {
  const held = [];
  await page.route(/to=50$/, (route) => held.push(route));
  await page.fill("#sizes [name=to]", "50");
  await page.press("#sizes [name=to]", "Tab");
  await page.locator("#sizes[aria-busy]").waitFor();
  await enter(page, "#sizes [name=to]", "20");
  await Promise.allSettled(held.map((route) => route.continue()));
  await page.waitForLoadState("networkidle");
  assert.equal(await page.locator("#sizes .chart > svg").getAttribute("aria-valuemax"), "20");
});

onPage("each section has a link to itself, and a link opens at its section", "", async (page) => {
  const assertOpensAt = async (address, id) => {
    await page.goto("about:blank");
    await visit(page, address);
    // The last section is shorter than the screen.
    const isAtTop = (id) => {
      const { top } = document.getElementById(id).getBoundingClientRect();
      return Math.abs(top) < 2 || (top > 0 && scrollY + innerHeight >= document.documentElement.scrollHeight - 1);
    };
    await page.waitForFunction(isAtTop, id);
  };
  await enter(page, "#spread [name=n]", "50");
  assert.equal(page.url(), `${origin}?spread.n=50#spread`);
  const links = await page
    .locator("section > .self")
    .evaluateAll((all) => all.map((it) => [it.parentNode.id, it.href]));
  assert.equal(links.length, await page.locator("section").count());
  for (const [id, link] of links) assert.equal(link, `${origin}?spread.n=50#${id}`);
  await press(page, "Seat 3,");
  assert.equal(new URL(page.url()).hash, "");

  // Without scroll anchoring, as in Safari, the page alone keeps the section in view.
  await page.addInitScript(() =>
    addEventListener("DOMContentLoaded", () => (document.body.style.overflowAnchor = "none")),
  );
  await assertOpensAt("?n=60&table=outer&sizes.places=2#limits", "limits");
  await assertOpensAt("?spread.n=50&density.p=0.3", "spread");
  await assertOpensAt("?challenge.number=2", "challenges");
  await visit(page, "?n=8&spread.n=50");
  assert.equal(await page.evaluate(() => scrollY), 0);
});

onPage(
  "Watch thrifty keeps the settings of the charts, and the game",
  "?p=0.3&moves=1R&density.p=0.4",
  async (page) => {
    await page.getByRole("link", { name: "Watch thrifty" }).click();
    await page.getByText("2 of 28").waitFor();
    assert.match(await text(page, "#reason"), /Sweep on round the table/);
    assert.deepEqual([linked(page, "density.p"), await page.inputValue("#setting [name=p]")], ["0.4", "1/2"]);
    await press(page, "My game");
    assert.deepEqual(
      ["p", "moves", "density.p"].map((name) => linked(page, name)),
      ["0.3", "1R", "0.4"],
    );
  },
);

onPage(
  "the caption lists each corner once, and omits none before its last",
  "",
  async (page) => {
    const listed = async (p) => {
      await visit(page, `?density.p=${p}`);
      const entries = (await text(page, "#density figcaption")).match(/[\d./]+…?(?= \([\d.e-]+%\))/g) ?? [];
      assert.equal(await page.locator("#density .corner").count(), entries.length);
      return entries;
    };
    assert.deepEqual((await listed("0.01")).slice(0, 2), ["1019999/1020000", "20099/30000"]);
    const close = await listed("1e-6");
    assert.deepEqual(close.slice(0, 3), ["0.9999999999999999990…", "0.6666…", "0.5000…"]);
    assert.equal(new Set(close).size, close.length);

    // The price is the slope. It changes within the last place of each entry, and nowhere between two entries.
    const around = (entry) => {
      const [above, below] = entry.includes("/")
        ? entry.split("/").map((it) => BigInt(it) * 10n ** 9n)
        : [BigInt(entry.slice(2, -1)), 10n ** BigInt(entry.length - 3)];
      return [above + 1n, entry.includes("/") ? above - 1n : above].map((it) => `${it}/${below}`);
    };
    for (const p of ["0.01", "0.3", "1e-6", "0.999"]) {
      const price = async (density) => (await api(`limit?p=${p}&density=${density}&exact=true`)).certificate.price;
      let slope = await price(1);
      for (const entry of await listed(p)) {
        const [before, after] = await Promise.all(around(entry).map(price));
        assert.ok(before === slope && after !== slope, `${p}: ${entry}`);
        slope = after;
      }
    }
  },
  { refusals: true },
);

onPage(
  "a rule of one's own has a look, room and refusals of its own",
  "?sizes.to=10&sizes.places=-3",
  async (page) => {
    const looks = await page
      .locator("#sizes .chart > svg :is(.line, .guide)")
      .evaluateAll((all) =>
        all.map((it) => getComputedStyle(it)).map((it) => [it.stroke, `${it.strokeDasharray} ${it.strokeWidth}`]),
      );
    for (const trait of [0, 1]) assert.equal(new Set(looks.map((look) => look[trait])).size, 6);
    await enter(page, "#sizes [name=places]", "inner:-2,-3 left:2 right:-2");
    assert.ok(await page.locator("#sizes [name=places]").evaluate((it) => it.scrollWidth <= it.clientWidth));
    const { place_distance: most, place_period: period } = (await api("strategies")).limits;
    for (const [rule, words] of [
      ["0", /^This rule has the place 0\./],
      [`${most + 1}`, new RegExp(`^This rule has the place ${most + 1}\\. A place is from 1 to ${most} `)],
      ["2 left: [1, -300]", /^This rule has the place -300\./],
      ["1,2,3,4 left:1,2,3", new RegExp(`^This rule has lists that take too long to repeat.* up to ${period},`)],
      ["middle:2", /^This rule names an unknown kind of gap\..*left:, right: or outer:/],
      ["left:1, LEFT:2", /^This rule has two lists for gaps with a napkin at the left end\./],
      ["-2 -3", /^This rule has two lists for gaps with no napkin at either end\. Put commas/],
      ...["1.0", "2,,3", "left:", "two seats", ";"].map((rule) => [rule, /^This rule has no whole number where/]),
    ]) {
      await enter(page, "#sizes [name=places]", rule);
      await assertRefused(page, "[name=places]", words);
      assert.doesNotMatch((await text(page, "#sizes .problem")).split("Until")[0], /period|inner/);
    }
  },
  { refusals: true },
);

for (const width of [320, 1280]) {
  const check = async (page) => {
    for (const address of [
      "sizes.p=0&sizes.to=3&spread.p=0&spread.other=1&density.p=0&limits.french=1",
      "sizes.p=1e-7&sizes.to=4&spread.n=1&density.p=1e-7",
      "sizes.to=3&spread.n=3&spread.p=0",
      "sizes.to=10000&spread.n=1e9",
      "spread.n=1e6&spread.p=0",
    ]) {
      await visit(page, `?${address}`);
      for (const chart of await page.locator(".chart > svg").all()) {
        for (const axis of [".tick.across:not(.value)", ".tick:not(.across, .value)"]) {
          const texts = await chart.locator(axis).allTextContents();
          assert.ok(texts.length > 1 && new Set(texts).size === texts.length, `${address}: ${texts}`);
          const boxes = await chart.locator(axis).evaluateAll((all) => all.map((it) => it.getBoundingClientRect()));
          assert.ok(
            boxes.every(({ left, right }) => left >= 0 && right <= width) && areApart(boxes),
            `${address}: ${texts}`,
          );
        }
      }
    }
  };
  onPage(`every axis has two labels or more at ${width} px`, "", check, {
    viewport: { width, height: 800 },
    refusals: true,
  });
}

onPage("PageUp and PageDown move the readout by a tenth of the chart", "?sizes.to=102", async (page) => {
  const chart = page.locator("#sizes .chart > svg");
  for (const [key, seats] of [
    ["Home", "3"],
    ["PageUp", "13"],
    ["ArrowUp", "14"],
    ["PageDown", "4"],
    ["PageDown", "3"],
  ]) {
    await chart.press(key);
    assert.equal(await chart.getAttribute("aria-valuenow"), seats);
  }
});

onPage("a redraw keeps the focus and the readout", "?open=sizes.exact", async (page) => {
  const chart = page.locator("#sizes .chart > svg");
  for (const key of ["Home", "ArrowRight", "ArrowRight"]) await chart.press(key);
  let [width, to] = [1200, 100];
  const redraws = [
    () => page.setViewportSize({ width: (width -= 150), height: 800 }),
    () =>
      page.locator("#sizes [name=to]").evaluate(
        (field, to) => {
          field.value = to;
          field.dispatchEvent(new Event("change", { bubbles: true }));
        },
        (to -= 20),
      ),
  ];
  for (const control of [chart, page.locator("#sizes figcaption a").nth(2), page.locator("#sizes .exact pre").nth(1)]) {
    await control.focus();
    for (const cause of redraws) {
      const old = await chart.elementHandle();
      await cause();
      await page.waitForFunction((old) => !old.isConnected, old);
      assert.ok(await control.evaluate((it) => it === document.activeElement));
      assert.equal(await chart.getAttribute("aria-valuenow"), "5");
    }
  }
});

onPage(
  "the corners are offered as fractions, however long",
  "",
  async (page) => {
    await page.getByText("The corners as exact fractions").click();
    const { low_exact } = await api("limit?density=15/16&exact=true");
    const listed = async () => (await text(page, "#density .exact pre")).split("\n");
    assert.equal((await listed())[0], `15/16 diners per seat: a share of ${low_exact} is napkinless`);
    for (const p of ["0.3", "1e-6", "0.1234567"]) {
      await enter(page, "#density [name=p]", p);
      const lines = await listed();
      assert.equal(lines.length, await page.locator("#density .corner").count());
      for (const line of lines) assert.match(line, /^\d+\/\d+ diners per seat/);
    }
    await enter(page, "#density [name=p]", "0");
    assert.match(await text(page, "#density .exact"), /no corner/);
  },
  { refusals: true },
);

onPage("width 2 is marked as optimal, unless diners may be French", "", async (page) => {
  for (const [french, marked] of [
    ["1/2", []],
    ["0%", ["Traps of width 2 (optimal)"]],
  ]) {
    await enter(page, "#limits [name=french]", french);
    assert.deepEqual(await labels(page, "#limits figcaption span:has-text('optimal')"), marked);
  }
});
