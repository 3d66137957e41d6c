//! One set of laws, for every case of every strategy that /v1/strategies lists.

use std::collections::{BTreeMap, BTreeSet};

use dashu_ratio::RBig;
use serde_json::{Value, json};

use crate::client::*;
use crate::forms::{expansion, is_in_lowest_terms};
use crate::literal::{Brute, Room};

#[derive(PartialEq)]
struct Case {
    strategy: String,
    table: String,
    p: &'static str,
    french: &'static str,
    width: Option<u64>,
    places: Option<&'static str>,
    sparse: bool,
    /// Whether it has no expectation to ask for.
    only_simulated: bool,
    has_distribution: bool,
    has_joint: bool,
    has_generating_function: bool,
}

fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for strategy in list(&get("/v1/strategies"), "strategies") {
        for (offer, table) in
            list(strategy, "offers").iter().flat_map(|it| list(it, "tables").iter().map(move |table| (it, table)))
        {
            for (p, french, width, places) in [
                ("1/2", "0", 1, "-2,-3"),
                ("2/7", "1/3", 3, "4,-2,1;left:2;outer:-1,3"),
                ("5/6", "0", 4, "-3;right:-1,2"),
                ("3/5", "4/5", 2, "2,-1;left:1,-2;right:1"),
                ("1", "0", 3, "5"),
            ] {
                let case = Case {
                    strategy: strategy["name"].as_str().unwrap().into(),
                    table: table.as_str().unwrap().into(),
                    p,
                    french: if offer["french"] == true { french } else { "0" },
                    width: (strategy["has_width"] == true).then(|| offer["width"].as_u64().unwrap_or(width)),
                    places: (strategy["has_places"] == true).then_some(places),
                    sparse: offer["sparse"] == true,
                    has_generating_function: strategy["has_generating_function"] == true && offer["sparse"] == false,
                    only_simulated: offer["expectation"]["float"] == 0,
                    has_distribution: offer["distribution"].is_object(),
                    has_joint: offer["joint"].is_object(),
                };
                // Without French diners, two offers of a strategy may give the same case.
                if !cases.contains(&case) {
                    cases.push(case);
                }
            }
        }
    }
    cases
}

impl Case {
    fn habits(&self) -> String {
        let width = self.width.map_or(String::new(), |width| format!("&width={width}"));
        let places = self.places.map_or(String::new(), |places| format!("&places={places}"));
        format!("strategy={}&p={}&french={}{width}{places}", self.strategy, self.p, self.french)
    }

    fn seats(&self, diners: usize) -> usize {
        match self.strategy.as_str() {
            "trap-and-reset" => 4 * diners * diners.div_ceil(3),
            _ => diners + usize::from(self.sparse),
        }
    }

    fn ask(&self, route: &str, diners: usize, more: &str) -> Value {
        let sparse = if self.sparse { format!("&diners={diners}") } else { String::new() };
        get(format!("/v1/{route}?{}&table={}&n={}{sparse}{more}", self.habits(), self.table, self.seats(diners)))
    }

    /// The most diners whose every queue is soon replayed.
    fn most_replayed(&self) -> usize {
        match self.table.as_str() {
            _ if self.strategy == "random" || self.french != "0" => 4,
            "circle" => 9,
            _ => 6,
        }
    }

    /// The exact expectation, for as many `diners` as it can be had for.
    fn expected(&self, diners: usize) -> (usize, RBig) {
        if !self.only_simulated {
            return (diners, exact(&self.ask("expectation", diners, "&exact=true"), "expected"));
        }
        let diners = diners.min(self.most_replayed());
        (diners, mean(&of_the_napkinless(&self.replays(diners))))
    }

    /// The distribution over the replays of every queue of diners. Each replay is checked against literal napkins.
    fn replays(&self, diners: usize) -> JointPmf {
        let kinds = Brute::new(self.p, self.french).kinds;
        let mut pmf = BTreeMap::new();
        for index in 0..kinds.len().pow(diners as u32) {
            let queue: Vec<_> =
                (0..diners as u32).map(|diner| &kinds[index / kinds.len().pow(diner) % kinds.len()]).collect();
            let play = post(
                "/v1/play",
                json!({
                    "strategy": self.strategy, "table": self.table, "p": self.p, "french": self.french, "width": self.width,
                    "places": self.places, "n": self.seats(diners),
                    "preferences": queue.iter().map(|kind| if kind.0 { 'L' } else { 'R' }).collect::<String>(),
                    "french_diners": (1..=diners).filter(|diner| queue[diner - 1].1).collect::<Vec<_>>(),
                }),
            );
            let steps = list(&play, "steps").iter().zip(&queue);
            let room = steps.fold(Room::empty(&self.table, self.seats(diners)), |room, (step, kind)| {
                assert!(room.free_seats().contains(&(count(step, "seat") - 1)), "{play}");
                room.with_diner(count(step, "seat") - 1, kind.0, kind.1)
            });
            assert_eq!(play["state"], room.marks.concat());
            *pmf.entry((count(&play, "napkinless"), count(&play, "frustrated"))).or_default() +=
                queue.iter().fold(RBig::ONE, |all, kind| all * &kind.2);
        }
        pmf
    }
}

fn mean(pmf: &BTreeMap<usize, RBig>) -> RBig {
    pmf.iter().fold(RBig::ZERO, |sum, (count, chance)| sum + RBig::from(*count) * chance)
}

#[test]
fn each_explanation_is_true_of_the_table_and_changes_no_seat() {
    let mut claims = BTreeSet::new();
    for (case, seed) in cases().iter().flat_map(|case| (0..4).map(move |seed| (case, seed))) {
        let diners = if case.strategy == "optimal" && case.sparse { 7 } else { 24 };
        let n = case.seats(diners) + usize::from(case.sparse) * 9;
        let request = format!("{}&table={}&n={n}&roll={diners}&seed={seed}", case.habits(), case.table);
        let play = json(&raw_post("/v1/play", format!("{request}&explain=true")));
        assert_eq!(play["steps"], json(&raw_post("/v1/play", request))["steps"]);
        assert_eq!(list(&play, "explanations").len(), diners);
        let mut room = Room::empty(&case.table, n);
        for (index, (step, why)) in list(&play, "steps").iter().zip(list(&play, "explanations")).enumerate() {
            let seat = count(step, "seat") - 1;
            let left = step["mark"].as_str().unwrap().starts_with('L');
            let beside = [n - 1, 1].map(|way| (seat + way) % n);
            let is_end = [seat == 0, seat == n - 1].map(|end| end && case.table != "circle");
            let is_open = [0, 1].map(|side| !is_end[side] && room.marks[beside[side]] == "-");
            let napkins = room.napkins_at(seat);
            let would_shut = |side: usize| {
                is_open[side] && room.with_diner(seat, side == 0, false).napkins_at(beside[side]) == [false; 2]
            };
            for (claim, holds) in [
                ("empty round table", index == 0 && case.table == "circle"),
                ("the trap has shut", napkins == [false; 2]),
                ("beside a leftover", napkins == [true; 2] && is_open[0] != is_open[1]),
                ("last seat of its gap", is_open == [false; 2] && napkins != [false; 2]),
                ("Fill it from one end", is_open[0] != is_open[1] && napkins == is_open),
                ("gone already", is_open[0] != is_open[1] && napkins == is_open),
                ("It leaves", is_open == [true; 2]),
                ("skip a seat", would_shut(0) || would_shut(1)),
                ("will reach left", left),
                ("will reach right", !left),
            ] {
                if why.as_str().unwrap().contains(claim) {
                    assert!(holds, "{why} at step {index} of {play}");
                    claims.insert(claim);
                }
            }
            room = room.with_diner(seat, left, list(&play, "french_diners").contains(&json!(index + 1)));
        }
    }
    assert_eq!(claims.len(), 10);
}

#[test]
fn an_unfinished_game_is_the_start_of_the_finished_one() {
    for case in cases() {
        let dinner = format!("/v1/play?{}&table={}&n={}&seed=3", case.habits(), case.table, case.seats(8));
        let [start, whole] = [5, 8].map(|roll| get(format!("{dinner}&diners=8&roll={roll}")));
        assert_eq!(list(&start, "steps"), &list(&whole, "steps")[..5], "{start}");
        assert_eq!(json!([start["diners"], start["finished"], whole["finished"]]), json!([8, false, true]));
    }
}

#[test]
fn all_replays_add_up_to_the_exact_answers() {
    for case in cases().iter().filter(|case| !case.only_simulated) {
        for diners in 1..=case.most_replayed() {
            let joint = match case.strategy == "random" {
                true => Brute::new(case.p, case.french).joint(
                    &Room::empty(&case.table, case.seats(diners)),
                    diners,
                    &Room::free_seats,
                ),
                false => case.replays(diners),
            };
            if case.has_joint {
                let answer = case.ask("distribution/joint", diners, "&exact=true");
                assert_eq!(exact_joint(&answer), joint, "{answer}");
            }
            let pmf = of_the_napkinless(&joint);
            let answer = case.ask("expectation", diners, "&exact=true");
            assert_eq!(exact(&answer, "expected"), mean(&pmf), "{answer}");
            if case.has_distribution {
                let answer = case.ask("distribution", diners, "&exact=true");
                assert_eq!(exact_pmf(&answer), pmf, "{answer}");
            }
        }
    }
}

#[test]
fn distribution_expectation_and_series_agree_exactly_and_in_floats() {
    for (case, n) in
        cases().iter().filter(|case| !case.sparse && !case.only_simulated).flat_map(|case| [(case, 13), (case, 44)])
    {
        let answer = case.ask("distribution", n, "&exact=true");
        let expectation = case.ask("expectation", n, "&exact=true");
        let pmf = exact_pmf(&answer);
        assert_eq!(list(&answer, "pmf").last().unwrap()["cumulative_exact"], "1");
        assert_eq!((exact(&answer, "mean"), exact(&expectation, "expected")), (mean(&pmf), mean(&pmf)));
        let squares = pmf.iter().fold(RBig::ZERO, |sum, (count, chance)| sum + RBig::from(count * count) * chance);
        assert_eq!(exact(&answer, "variance"), squares - mean(&pmf).sqr());

        let floats = case.ask("distribution", n, "&min_probability=0");
        assert_eq!(list(&floats, "pmf").len(), pmf.len(), "{floats}");
        for (got, wanted) in list(&floats, "pmf").iter().zip(list(&answer, "pmf")) {
            assert_close(float(got, "probability"), float(wanted, "probability"), 1e-12, &floats);
        }
        ["mean", "variance"].iter().for_each(|it| assert_close(float(&floats, it), float(&answer, it), 1e-12, &floats));
        let series =
            get(format!("/v1/expectation/series?{}&table={}&from={n}&to=60&step=5", case.habits(), case.table));
        assert_eq!(series["points"][0]["expected"], floats["mean"], "{floats}");
    }
}

#[test]
fn a_joint_distribution_sums_to_the_distribution_and_has_the_moments_of_its_list() {
    const N: usize = 15;
    for case in cases().iter().filter(|case| case.has_joint) {
        let answer = case.ask("distribution/joint", N, "&exact=true");
        let joint = exact_joint(&answer);
        assert_eq!(of_the_napkinless(&joint), exact_pmf(&case.ask("distribution", N, "&exact=true")), "{answer}");
        let mean_of = |value: &dyn Fn([usize; 3]) -> usize| {
            let term = |((a, b), chance): (&(usize, usize), &RBig)| chance * RBig::from(value([*a, *b, N - a - b]));
            joint.iter().map(term).fold(RBig::ZERO, |sum, term| sum + term)
        };
        let covariance =
            |i: usize, j: usize| mean_of(&|it| it[i] * it[j]) - mean_of(&|it| it[i]) * mean_of(&|it| it[j]);
        let moods = ["napkinless", "frustrated", "happy"].map(|mood| &answer[mood]);
        assert_eq!(moods.map(|it| exact(it, "mean")), [0, 1, 2].map(|mood| mean_of(&|it| it[mood])));
        assert_eq!(moods.iter().fold(RBig::ZERO, |sum, it| sum + exact(it, "mean")), RBig::from(N));
        assert_eq!(moods.map(|it| exact(it, "variance")), [0, 1, 2].map(|mood| covariance(mood, mood)));
        assert_eq!(exact(&answer, "covariance"), covariance(0, 1));

        let simulation = case.ask("simulation", N, "&trials=2000");
        let error = (float(moods[1], "variance") / 2000.0).sqrt();
        assert!((float(&simulation, "frustrated_mean") - float(moods[1], "mean")).abs() <= 4.5 * error, "{simulation}");
        assert_close(float(&simulation, "frustrated_standard_error"), error, 0.15, &simulation);
    }
}

#[test]
fn a_case_without_a_joint_distribution_points_to_the_simulation() {
    for case in cases().iter().filter(|case| !case.has_joint) {
        let query = format!("{}&table={}&n={}&diners=3", case.habits(), case.table, case.seats(3));
        let problem = json(&raw_get(&format!("/v1/distribution/joint?{query}")));
        assert!(
            problem["code"] == "unsupported" && problem["detail"].to_string().contains("/v1/simulation"),
            "{problem}"
        );
        assert!(float(&get(format!("/v1/simulation?{query}&trials=9")), "frustrated_standard_error") >= 0.0);
    }
}

#[test]
fn every_generating_function_expands_to_the_served_answers() {
    for case in cases().iter().filter(|case| case.has_generating_function) {
        let query = format!("{}&table={}", case.habits(), case.table);
        let function = get(format!("/v1/generating-function?{query}"));
        let series = get(format!("/v1/expectation/series?{query}&to=170&exact=true"));
        let expected: Vec<RBig> = list(&series, "points").iter().map(|point| exact(point, "expected")).collect();
        assert!(expansion(&function, 170) == expected && is_in_lowest_terms(&function), "{function}");
        let pmfs = [1, 2, 5, 60].map(|n| (n, exact_pmf(&case.ask("distribution", n, "&exact=true"))));
        for x in ["0", "-1", "5/2"] {
            let function = get(format!("/v1/generating-function?{query}&x={x}"));
            let expanded = expansion(&function, 60);
            for (n, pmf) in &pmfs {
                let sum =
                    pmf.iter().fold(RBig::ZERO, |sum, (count, chance)| sum + ratio(x).pow(*count as isize) * chance);
                assert_eq!(expanded[n - 1], sum, "{function}");
            }
        }
    }
}

#[test]
fn an_exact_limit_is_the_float_unless_that_is_no_fraction() {
    for case in
        cases().iter().filter(|case| case.table == "circle" && (!case.sparse || case.strategy == "trap-and-reset"))
    {
        let query = format!("/v1/limit?{}&density={}", case.habits(), u8::from(!case.sparse));
        let (floats, limit) = (get(&query), json(&raw_get(&format!("{query}&exact=true"))));
        if case.strategy == "random" || (case.strategy == "napkin-shunning" && floats["proportion"].is_null()) {
            assert_eq!((&limit["code"], &limit["field"]), (&json!("unsupported"), &json!("exact")));
            continue;
        }
        for name in ["proportion", "low", "high", "variance"] {
            match floats[name].as_f64() {
                Some(float) => assert_close(exact(&limit, name).to_f64().value(), float, 1e-11, &limit),
                None => assert!(limit[name].is_null(), "{limit}"),
            }
        }
    }
}

#[test]
fn points_levels_and_shapes_agree_with_the_list() {
    for case in cases().iter().filter(|case| case.has_distribution) {
        let diners = if case.sparse { 9 } else { 17 };
        let whole = case.ask("distribution", diners, "&exact=true");
        let pmf = exact_pmf(&whole);
        let point = |more: String| case.ask("distribution/point", diners, &more);
        for count in 0..pmf.keys().last().unwrap() + 2 {
            let got = point(format!("&napkinless={count}&exact=true"));
            let [own, cumulative, at_least] = ["probability", "cumulative", "at_least"].map(|it| exact(&got, it));
            assert_eq!(own, pmf.get(&count).cloned().unwrap_or_default(), "{got}");
            assert_eq!(cumulative, pmf.range(..=count).fold(RBig::ZERO, |sum, (_, chance)| sum + chance), "{got}");
            assert_eq!(&cumulative + at_least, RBig::ONE + &own, "{got}");
            let floats = if own.is_zero() { format!("&napkinless={count}") } else { format!("&level={cumulative}") };
            let floats = point(floats);
            assert_eq!(floats["napkinless"], count, "{floats}");
            for name in ["probability", "cumulative", "at_least"] {
                assert_close(float(&floats, name), float(&got, name), 1e-12, &floats);
            }
        }
        let central = |power| {
            pmf.iter()
                .fold(RBig::ZERO, |sum, (count, chance)| sum + (RBig::from(*count) - mean(&pmf)).pow(power) * chance)
        };
        let floats = case.ask("distribution", diners, "&min_probability=0.9");
        if central(2).is_zero() {
            assert!(floats["skewness"].is_null() && whole["excess_kurtosis"].is_null(), "{floats}");
            continue;
        }
        assert_eq!(exact(&whole, "excess_kurtosis"), central(4) / central(2).sqr() - RBig::from(3));
        let skewness = central(3).to_f64().value() / central(2).to_f64().value().powf(1.5);
        let wanted = json!({"skewness": {"$near": skewness}, "excess_kurtosis": {"$near": whole["excess_kurtosis"]}});
        assert!([&whole, &floats].iter().all(|it| crate::cases::matches(&wanted, it, 1e-11)), "{floats}");
    }
}

#[test]
fn the_largest_count_is_known_where_floats_cannot_hold_its_chance() {
    for case in cases().into_iter().filter(|case| case.has_distribution && case.p == "1/2") {
        let case = Case { p: "1e-40", ..case };
        let diners = if case.strategy == "optimal" && case.sparse { 8 } else { 43 };
        let largest = exact_pmf(&case.ask("distribution", diners, "&exact=true")).into_keys().last().unwrap();
        assert_eq!(case.ask("distribution/point", diners, "&level=1")["napkinless"], largest, "{}", case.habits());
    }
}

#[test]
fn a_sparse_distribution_has_the_expectation_as_mean_and_the_simulation_as_histogram() {
    for case in cases().iter().filter(|case| case.sparse && case.has_distribution) {
        let pmf = exact_pmf(&case.ask("distribution", 13, "&exact=true"));
        assert_eq!(mean(&pmf), case.expected(13).1);
        for bar in list(&case.ask("simulation", 13, "&trials=4000"), "histogram") {
            let wanted = 4000.0 * pmf[&count(bar, "napkinless")].to_f64().value();
            assert!((float(bar, "count") - wanted).abs() <= 4.5 * wanted.sqrt() + 1.0, "{} {bar}", case.habits());
        }
    }
}

#[test]
fn the_simulation_agrees_within_its_error() {
    for case in cases() {
        let (diners, expected) = case.expected(if case.sparse { 7 } else { 41 });
        let simulation = case.ask("simulation", diners, "&trials=2000");
        let miss = (float(&simulation, "mean") - expected.to_f64().value()).abs();
        assert!(miss <= 4.5 * float(&simulation, "standard_error"), "{simulation} {expected}");
        assert_eq!(list(&simulation, "histogram").iter().map(|bar| count(bar, "count")).sum::<usize>(), 2000);
    }
}

#[test]
fn finite_tables_approach_the_limit() {
    for case in
        cases().iter().filter(|case| case.table == "circle" && (!case.sparse || case.strategy == "trap-and-reset"))
    {
        let n = 3000;
        let limit = get(format!("/v1/limit?{}&density={}", case.habits(), u8::from(!case.sparse)));
        let proportion = match case.only_simulated {
            true => float(&case.ask("simulation", n, "&trials=3000"), "mean") / n as f64,
            false => float(&case.ask("expectation", n, ""), "proportion"),
        };
        let slack = 2.0 / n as f64;
        assert!(
            (float(&limit, "low") - slack..=float(&limit, "high") + slack).contains(&proportion),
            "{limit} {proportion}"
        );
        if let Some(variance) = limit["variance"].as_f64() {
            let n = if case.strategy == "random" { 100 } else { 2000 };
            assert!(
                (float(&case.ask("distribution", n, ""), "variance") / n as f64 - variance).abs() < slack,
                "{limit}"
            );
        }
    }
    let limit = float(&get("/v1/limit?strategy=random&p=0.3&density=0.4"), "proportion");
    assert_close(
        float(&get("/v1/expectation?strategy=random&p=0.3&n=1e12&diners=4e11"), "proportion"),
        limit,
        1e-9,
        "sparse",
    );
}

/// `answer` without what names a side.
fn sideless(mut answer: Value) -> Value {
    answer.as_object_mut().unwrap().retain(|name, _| !["p", "table", "plan", "certificate"].contains(&name.as_str()));
    answer
}

#[test]
fn p_and_its_complement_agree_on_mirrored_tables() {
    // At p = 1/3 the best fixed order for twelve seats has blocks of three sizes, whose order round the table matters.
    const PAIRS: [[&str; 2]; 4] = [["0", "1"], ["1/100", "99/100"], ["3/10", "7/10"], ["1/3", "2/3"]];
    for case in cases().into_iter().filter(|case| !case.sparse && !["custom", "thrifty"].contains(&&*case.strategy)) {
        for pair in PAIRS {
            let [ours, theirs] = [(pair[0], case.table.as_str()), (pair[1], mirrored(&case.table))]
                .map(|(p, table)| Case { p, table: table.into(), strategy: case.strategy.clone(), ..case });
            let route = if case.has_joint { "distribution/joint" } else { "distribution" };
            for n in [2, 3, 7, 12] {
                let [one, other] = [&ours, &theirs].map(|it| sideless(it.ask(route, n, "&exact=true")));
                assert_eq!(one, other, "{} at {}", ours.habits(), ours.table);
            }
            let [one, other] = [&ours, &theirs].map(|it| sideless(get(format!("/v1/limit?{}", it.habits()))));
            assert!(crate::cases::matches(&one, &other, 1e-11), "{one}\n{other}");
        }
    }
}

#[test]
fn none_but_the_clairvoyant_beats_optimal() {
    for case in cases() {
        let optimal = |diners: usize| {
            let Case { table, p, french, .. } = &case;
            let n = case.seats(diners);
            exact(
                &get(format!("/v1/expectation?table={table}&p={p}&french={french}&n={n}&diners={diners}&exact=true")),
                "expected",
            )
        };
        let most = if case.sparse { 6 } else { 20 };
        for (diners, own) in
            (1..=if case.only_simulated { case.most_replayed() } else { most }).map(|it| case.expected(it))
        {
            assert!(
                if case.strategy == "clairvoyant" { own >= optimal(diners) } else { own <= optimal(diners) },
                "{}",
                case.habits()
            );
        }
    }
}

#[test]
fn limits_are_right_at_the_ends_and_near_them() {
    for case in cases().iter().filter(|case| case.table == "circle" && !case.sparse) {
        let habits = |p: &str| case.habits().replace(&format!("p={}", case.p), &format!("p={p}"));
        let [zero, one, low, high] =
            ["0", "1", "1e-12", "0.999999999999"].map(|p| get(format!("/v1/limit?{}", habits(p))));
        for bound in ["low", "high"] {
            assert_eq!((float(&zero, bound), float(&one, bound)), (0.0, 0.0), "{zero}");
            // Each rare diner costs at most one napkin, and some do.
            assert!(
                [&low, &high].iter().all(|it| (0.1e-12..1.000_001e-12).contains(&float(it, bound))),
                "{low} {high}"
            );
            // A caller's rule is not mirrored.
            if case.places.is_none() {
                assert_close(float(&high, bound), float(&low, bound), 1e-9, &high);
                assert!(float(&low, bound) >= 0.3e-12, "{low}");
            }
        }
    }
}

#[test]
fn non_adaptive_is_the_best_of_all_fixed_orders() {
    fn orders(seats: Vec<usize>) -> Vec<Vec<usize>> {
        let after = |first: &usize| orders(seats.iter().copied().filter(|seat| seat != first).collect());
        let all = seats.iter().flat_map(|first| after(first).into_iter().map(|rest| [vec![*first], rest].concat()));
        if seats.is_empty() { vec![vec![]] } else { all.collect() }
    }
    for (p, n) in ["1/2", "1/5", "3/4"].into_iter().flat_map(|p| (2..=7).map(move |n| (p, n))) {
        let brute = Brute::new(p, "0");
        let start = Room::empty("circle", n);
        let value = |order: Vec<usize>| {
            let order = [order, vec![0]].concat();
            mean(&brute.distribution(&start, n, &|room| vec![order[room.free_seats().len() - 1]]))
        };
        let answer = get(format!("/v1/expectation?strategy=non-adaptive&n={n}&p={p}&exact=true"));
        assert_eq!(exact(&answer, "expected"), orders((1..n).collect()).into_iter().map(value).max().unwrap());
    }
}
