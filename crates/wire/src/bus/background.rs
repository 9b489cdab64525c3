//! Sends long frames from a thread of its own, so that the next is prepared while one is on the wire.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::JoinHandle;
use std::time::Duration;

use parking_lot::Mutex;

use super::{Bus, Costs, Register};
use crate::port::{DeviceError, Result};

/// Anything shorter is sent on the spot, which spares waking the thread.
const WORTH_HANDING_OVER: Duration = Duration::from_millis(2);

type SharedBus = Arc<Mutex<Box<dyn Bus>>>;

/// The writes between two flushes.
#[derive(Default)]
struct Batch {
    bytes: Vec<u8>,
    /// What each stretch of `bytes` is, and where it ends.
    stretches: Vec<(Register, usize)>,
}

impl Batch {
    fn send(&mut self, bus: &SharedBus) -> Result<()> {
        let mut bus = bus.lock();
        let mut start = 0;
        let sent = self.stretches.drain(..).try_for_each(|(register, end)| {
            bus.write(register, &self.bytes[std::mem::replace(&mut start, end)..end])
        });
        self.bytes.clear();
        sent.and_then(|()| bus.flush())
    }
}

/// A bus whose `flush` returns once the batch before has gone out.
pub struct Background {
    bus: SharedBus,
    costs: Costs,
    filling: Batch,
    /// The other batch, unless the thread has it.
    spare: Option<Batch>,
    to_thread: Option<SyncSender<Batch>>,
    from_thread: Receiver<(Batch, Result<()>)>,
    thread: Option<JoinHandle<()>>,
}

fn thread_ended() -> DeviceError {
    DeviceError::new("an internal error, which is a bug in lcdd: the sending thread has ended".to_owned())
}

impl Background {
    /// Starts the thread.
    pub fn new(bus: Box<dyn Bus>) -> Result<Self> {
        let costs = bus.costs();
        let bus = Arc::new(Mutex::new(bus));
        let (to_thread, batches) = sync_channel::<Batch>(1);
        let (outcomes, from_thread) = sync_channel(1);
        let shared = Arc::clone(&bus);
        let send_all = move || {
            for mut batch in batches {
                let sent = batch.send(&shared);
                // Nobody waits for the outcome once the bus is dropped.
                let _ = outcomes.send((batch, sent));
            }
        };
        let thread = std::thread::Builder::new()
            .name("wire".to_owned())
            .spawn(send_all)
            .map_err(|error| DeviceError::new(format!("cannot start a thread: {error}")))?;
        Ok(Self {
            bus,
            costs,
            filling: Batch::default(),
            spare: Some(Batch::default()),
            to_thread: Some(to_thread),
            from_thread,
            thread: Some(thread),
        })
    }
}

impl Bus for Background {
    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<()> {
        let batch = &mut self.filling;
        batch.bytes.extend_from_slice(bytes);
        batch.stretches.pop_if(|(last, _)| *last == register);
        batch.stretches.push((register, batch.bytes.len()));
        Ok(())
    }

    fn pause(&mut self, duration: Duration) -> Result<()> {
        self.drain()?;
        self.filling.send(&self.bus)?;
        self.bus.lock().pause(duration)
    }

    fn flush(&mut self) -> Result<()> {
        if self.filling.bytes.is_empty() {
            return Ok(());
        }
        self.drain()?;
        if self.filling.bytes.len() < self.costs.bytes_within(WORTH_HANDING_OVER) {
            return self.filling.send(&self.bus);
        }
        let full = std::mem::replace(&mut self.filling, self.spare.take().unwrap_or_default());
        self.to_thread.as_ref().and_then(|thread| thread.send(full).ok()).ok_or_else(thread_ended)
    }

    fn is_sending(&self) -> bool {
        self.spare.is_none()
    }

    fn drain(&mut self) -> Result<()> {
        if !self.is_sending() {
            return Ok(());
        }
        let (batch, sent) = self.from_thread.recv().map_err(|_| thread_ended())?;
        self.spare = Some(batch);
        sent
    }

    fn costs(&self) -> Costs {
        self.costs
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        // The thread holds the devices, and the next driver needs them.
        self.to_thread = None;
        drop(self.thread.take().map(JoinHandle::join));
    }
}
