//! The logic of the cache and the pool. Jobs wait on channels, so nothing here depends on timing.

use std::sync::mpsc;
use std::task::Poll;
use std::time::Duration;

use futures_util::poll;
use tokio::sync::oneshot;
use tokio::time::advance;

use super::*;
use crate::engine::cost::Cost;
use crate::engine::refusal::Refusal;

const FOREVER: Duration = Duration::from_secs(3600);
const MIB: usize = 1 << 20;
const FULL: Load = Load::Heavy(Cost::FULL);

fn compute(workers: usize, queue: usize, deadline: Duration) -> Arc<Compute> {
    Compute::new(&Capacity { workers, queue, deadline, cache_bytes: 4 << 20, transit_bytes: 2 << 20 })
}

fn key_of<R: std::hash::Hash + Eq + Send + Sync + 'static>(route: &str, request: Arc<R>) -> Key {
    Key::new(route, RequestKey::new(request))
}

fn job(key: &str, load: Load, work: impl FnOnce(&Context) -> refusal::Result<Vec<u8>> + Send + 'static) -> Job {
    let work = Box::new(|context: &Context| Ok(Answer::new("text/plain", work(context)?)));
    Job { key: key_of("/route", Arc::new(key.to_owned())), load, work }
}

fn instant(key: &str, load: Load, bytes: usize) -> Job {
    job(key, load, move |_| Ok(vec![0; bytes]))
}

/// A heavy job that ends when the sender is dropped.
fn gated(key: &str) -> (Job, mpsc::Sender<()>) {
    let (open, gate) = mpsc::channel();
    (job(key, FULL, move |_| Ok(vec![u8::from(gate.recv().is_ok())])), open)
}

/// A heavy job that ends only when it is cancelled, and a receiver that is told when it has ended.
fn endless(key: &str) -> (Job, oneshot::Receiver<()>) {
    let (tell, stopped) = oneshot::channel();
    let work = move |context: &Context| {
        while context.check().is_ok() {
            std::thread::yield_now();
        }
        tell.send(()).unwrap();
        Err(Refusal::Cancelled)
    };
    (job(key, FULL, work), stopped)
}

#[tokio::test]
async fn equal_requests_compute_once_even_if_the_first_caller_leaves() {
    let compute = compute(1, 0, FOREVER);
    let (slow, open) = gated("same");
    let never = || job("same", FULL, |_| panic!("computed twice"));
    let mut first = Box::pin(compute.answer(slow));
    let mut second = Box::pin(compute.answer(never()));
    assert!(poll!(&mut first).is_pending() && poll!(&mut second).is_pending());
    drop((first, open));
    assert_eq!(second.await.unwrap().1, Source::Shared);
    assert_eq!(compute.answer(never()).await.unwrap().1, Source::Cache);
    assert!(compute.in_flight().is_empty());
}

#[tokio::test]
async fn a_full_queue_refuses_heavy_work_and_lets_light_work_pass() {
    let compute = compute(1, 1, FOREVER);
    let (slow, open) = gated("running");
    let mut running = Box::pin(compute.answer(slow));
    let mut waiting = Box::pin(compute.answer(instant("waiting", FULL, 1)));
    assert!(poll!(&mut running).is_pending() && poll!(&mut waiting).is_pending());
    assert_eq!((compute.pool.working(), compute.pool.waiting()), (1, 1));
    assert!(matches!(compute.answer(instant("third", FULL, 1)).await, Err(Failure::QueueFull)));
    assert!(compute.answer(instant("light", Load::Light, 1)).await.is_ok());
    drop(open);
    assert!(running.await.is_ok() && waiting.await.is_ok());
}

#[tokio::test]
async fn the_heavy_queue_is_bounded_by_the_work_that_waits() {
    let compute = compute(1, 2, FOREVER);
    let (slow, _open) = gated("running");
    let mut running = Box::pin(compute.answer(slow));
    assert!(poll!(&mut running).is_pending());
    let heavy = |cost| Load::Heavy(Cost(cost));
    // Each round finds the queue empty again, since the callers of the last one have left.
    for (loads, fitting) in [
        (vec![FULL], 2),
        (vec![heavy(4.0)], 2),
        (vec![heavy(0.25)], 8),
        (vec![Load::Parallel(Cost(0.25), 1)], 8),
        (vec![heavy(0.26)], 7),
        (vec![heavy(1e-9)], 64),
        (vec![FULL, heavy(0.5), FULL, heavy(0.5)], 3),
    ] {
        let mut waiting = Vec::new();
        for (index, load) in loads.iter().cycle().take(100).enumerate() {
            let mut caller = Box::pin(compute.answer(instant(&index.to_string(), *load, 1)));
            match poll!(&mut caller) {
                Poll::Pending => waiting.push(caller),
                Poll::Ready(outcome) => assert_eq!(outcome.err(), Some(Failure::QueueFull)),
            }
        }
        assert_eq!((waiting.len(), compute.pool.waiting()), (fitting, fitting), "{loads:?}");
    }
}

#[tokio::test]
async fn a_large_request_takes_a_whole_place_however_cheap_it_is() {
    let compute = compute(1, 1, FOREVER);
    let (slow, _open) = gated("running");
    let cheap = |key: &str| Box::pin(compute.answer(instant(key, Load::Heavy(Cost(0.01)), 1)));
    let (mut running, mut large) = (Box::pin(compute.answer(slow)), cheap(&"R".repeat(MIB / 2)));
    assert!(poll!(&mut running).is_pending() && poll!(&mut large).is_pending());
    assert_eq!(cheap("small").await.err(), Some(Failure::QueueFull));
}

#[tokio::test]
async fn a_long_queue_counts_against_the_memory_in_transit() {
    let compute = compute(1, 16, FOREVER);
    let (slow, _open) = gated("running");
    let mut running = Box::pin(compute.answer(slow));
    assert!(poll!(&mut running).is_pending());
    let cheap = |index: usize| Box::pin(compute.answer(instant(&index.to_string(), Load::Heavy(Cost(0.01)), 1)));
    // The first 16 are not counted, and 62 more of 33 KiB each fill the 2 MiB.
    let mut waiting: Vec<_> = (0..16 + 62).map(cheap).collect();
    for caller in &mut waiting {
        assert!(poll!(caller).is_pending());
    }
    assert_eq!(cheap(100).await.err(), Some(Failure::MemoryPoolFull));
    assert!(compute.answer(instant("light", Load::Light, 1)).await.is_ok());
    drop(waiting);
    assert_eq!(compute.transit.bytes_in_use(), 0);
}

#[tokio::test]
async fn callers_that_leave_free_the_queue_and_stop_their_work() {
    let compute = compute(1, 1, FOREVER);
    let (spinning, stopped) = endless("running");
    let mut running = Box::pin(compute.answer(spinning));
    assert!(poll!(&mut running).is_pending());
    for caller in 0..100 {
        let abandoned = job(&caller.to_string(), FULL, |_| panic!("nobody waits for this"));
        assert!(poll!(Box::pin(compute.answer(abandoned))).is_pending());
    }
    drop(running);
    stopped.await.unwrap();
    assert_eq!((compute.pool.waiting(), compute.in_flight().len()), (0, 0));
}

#[tokio::test]
async fn a_worker_stays_taken_until_abandoned_work_ends() {
    let compute = compute(1, 0, FOREVER);
    let (deaf, _open) = gated("deaf");
    assert!(poll!(Box::pin(compute.answer(deaf))).is_pending());
    assert!(matches!(compute.answer(instant("next", FULL, 1)).await, Err(Failure::QueueFull)));
}

#[tokio::test]
async fn the_deadline_stops_the_computation() {
    let (spinning, stopped) = endless("slow");
    let outcome = compute(1, 0, Duration::ZERO).answer(spinning).await;
    assert_eq!(outcome.err(), Some(Failure::Refused(Refusal::Cancelled)));
    stopped.await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn a_caller_who_joins_a_computation_has_a_deadline_of_its_own() {
    let compute = compute(1, 0, Duration::from_secs(20));
    let (slow, open) = gated("same");
    let mut first = Box::pin(compute.answer(slow));
    let mut second = Box::pin(compute.answer(job("same", FULL, |_| panic!("computed twice"))));
    assert!(poll!(&mut first).is_pending());
    advance(Duration::from_secs(19)).await;
    assert!(poll!(&mut second).is_pending());
    advance(Duration::from_secs(2)).await;
    assert_eq!(first.await.err(), Some(Failure::Refused(Refusal::Cancelled)));
    advance(Duration::from_secs(17)).await;
    assert!(poll!(&mut second).is_pending());
    drop(open);
    assert_eq!(second.await.unwrap().1, Source::Shared);
}

#[tokio::test]
async fn a_crash_or_a_fault_is_not_cached_and_frees_its_worker() {
    let compute = compute(1, 0, FOREVER);
    for load in [Load::Tiny, FULL] {
        let fault = compute.answer(job("key", load, |_| Err(Refusal::Internal("a bug")))).await;
        assert_eq!(fault.err(), Some(Failure::Refused(Refusal::Internal("a bug"))));
    }
    assert_eq!(compute.answer(job("key", FULL, |_| panic!("a bug"))).await.err(), Some(Failure::Crashed));
    assert_eq!(compute.answer(instant("key", FULL, 1)).await.unwrap().1, Source::Computed);
}

#[tokio::test]
async fn parallel_work_borrows_only_idle_workers() {
    let compute = compute(3, 0, FOREVER);
    let (slow, _open) = gated("running");
    let mut running = Box::pin(compute.answer(slow));
    assert!(poll!(&mut running).is_pending());
    assert_eq!(
        compute.pool.run(Load::Parallel(Cost::FULL, usize::MAX), |context| Ok(context.extra_threads())).await,
        Ok(1)
    );
}

#[tokio::test]
async fn the_cache_is_bounded_in_bytes_and_keeps_the_newest() {
    let compute = compute(1, 0, FOREVER);
    for key in 0..20 {
        compute.answer(instant(&key.to_string(), Load::Light, MIB)).await.unwrap();
    }
    compute.answer(instant("too large to keep", Load::Light, 3 * MIB)).await.unwrap();
    assert_eq!(compute.cache.size().0, 3);
    assert_eq!(compute.answer(instant("19", Load::Light, MIB)).await.unwrap().1, Source::Cache);
}

#[test]
fn answers_in_transit_are_bounded_and_counted_once() {
    let transit = MemoryPool::new(2 << 20);
    let answer = |bytes| Arc::new(Answer::new("text/plain", vec![0; bytes]));
    let popular = answer(2 * MIB);
    let copies: Vec<_> = (0..10).map(|_| popular.send(&transit).unwrap()).collect();
    let last_chunk = copies[0].slice(MIB..);
    drop(copies);
    assert!(matches!(answer(MIB).send(&transit), Err(Failure::MemoryPoolFull)));
    assert!(answer(1000).send(&transit).is_ok());
    drop(last_chunk);
    assert_eq!(transit.bytes_in_use(), 0);
    assert!(answer(3 * MIB).send(&transit).is_ok());
}

#[test]
fn keys_of_different_routes_or_types_differ_even_where_their_fields_do_not() {
    #[derive(Hash, PartialEq, Eq)]
    struct Other(u64);
    let request = Arc::new(8u64);
    assert!(key_of("/one", request.clone()) == key_of("/one", Arc::new(8u64)));
    assert!(key_of("/one", request.clone()) != key_of("/other", request.clone()));
    assert!(key_of("/one", request) != key_of("/one", Arc::new(Other(8))));
    assert!(key_of("/one", Arc::new(vec![0u32; MIB])).bytes() > 4 * MIB);
}

#[tokio::test]
async fn an_evicted_request_and_its_answer_are_freed_at_once() {
    let compute = compute(1, 0, FOREVER);
    let mut entries = Vec::new();
    for filler in 0..40 {
        let request = Arc::new(vec![filler as u8; MIB]);
        let watched = Arc::downgrade(&request);
        let (answer, _) =
            compute.answer(Job { key: key_of("/route", request), ..instant("", Load::Tiny, 9) }).await.unwrap();
        entries.push((watched, Arc::downgrade(&answer)));
        let alive = entries.iter().filter(|(request, answer)| request.strong_count() + answer.strong_count() > 0);
        assert_eq!(alive.count(), (filler + 1).min(3));
    }
}

#[tokio::test]
async fn requests_with_the_same_hash_get_their_own_answers() {
    let compute = compute(1, 0, FOREVER);
    for (name, length) in [("one", 1), ("other", 2), ("one", 1)] {
        let mut job = instant(name, Load::Light, length);
        job.key.hash = 7;
        assert_eq!(compute.answer(job).await.unwrap().0.length(), length);
    }
}
