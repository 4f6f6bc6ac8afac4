//! A child process with all that it starts, ended when it is dropped. Many a tool is only a
//! launcher, so ending the child alone would leave the work running.

use std::io;
use std::process::{ChildStdin, ChildStdout, Command, ExitStatus};

#[cfg(not(windows))]
pub struct Family(std::process::Child);

#[cfg(not(windows))]
impl Family {
    /// If it `shares_group` with this process, only whoever ends that group ends all of it.
    pub fn spawn(command: &mut Command, shares_group: bool) -> io::Result<Self> {
        if !shares_group {
            #[cfg(unix)]
            std::os::unix::process::CommandExt::process_group(command, 0);
        }
        command.spawn().map(Self)
    }

    pub fn take_pipes(&mut self) -> Option<(ChildStdin, ChildStdout)> {
        self.0.stdin.take().zip(self.0.stdout.take())
    }

    /// The status of the child itself.
    pub fn try_wait(&mut self) -> io::Result<Option<ExitStatus>> {
        self.0.try_wait()
    }
}

/// A job object. The system also ends it if this process dies.
#[cfg(windows)]
pub struct Family(Box<dyn process_wrap::std::ChildWrapper>);

#[cfg(windows)]
impl Family {
    /// Jobs nest, so whoever ends this process's job ends this one too.
    pub fn spawn(command: &mut Command, _shares_group: bool) -> io::Result<Self> {
        use process_wrap::std::{CommandWrap, JobObject, KillOnDrop};
        let mut wrapped = CommandWrap::from(std::mem::replace(command, Command::new("")));
        let child = wrapped.wrap(JobObject).wrap(KillOnDrop).spawn();
        *command = wrapped.into_command();
        child.map(Self)
    }

    pub fn take_pipes(&mut self) -> Option<(ChildStdin, ChildStdout)> {
        self.0.stdin().take().zip(self.0.stdout().take())
    }

    /// The status of the child itself. The job would have none while any descendant lingers.
    pub fn try_wait(&mut self) -> io::Result<Option<ExitStatus>> {
        let kill_on_drop = &mut self.0;
        let job = kill_on_drop.inner_mut();
        job.inner_mut().try_wait()
    }
}

impl Family {
    pub fn id(&self) -> u32 {
        self.0.id()
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        // These fail only if there is nothing left to end.
        #[cfg(unix)]
        {
            use rustix::process::{Pid, Signal, kill_process_group};
            kill_process_group(Pid::from_child(&self.0), Signal::KILL).ok();
        }
        // Windows cannot remove a scratch folder until all that ran in it are gone.
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}
