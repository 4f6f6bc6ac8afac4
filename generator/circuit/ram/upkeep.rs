//! The scrubber and the error log.

use super::ports::Ports;
use crate::bits::Bits;
use crate::ir::{Expr, Module, Radix, Signal, Type};

fn incremented(signal: &Signal) -> Expr {
    signal.all().plus(Expr::number(signal.ty, 1))
}

/// Returns whether a word is scrubbed at this edge, and its address.
pub fn scrubber(
    module: &mut Module,
    ports: &Ports,
    ready: &Signal,
    depth: usize,
    interval: usize,
) -> (Signal, Signal) {
    module.section("A scrub waits for a cycle without a request.");
    let timer = (interval > 1).then(|| module.signal("scrub_timer_q", Type::up_to(interval - 1)));
    let is_idle = [ready.all(), ports.request.all().inverted()];
    let is_due = timer.as_ref().map(|timer| timer.is(interval - 1));
    let scrub = module.define("scrub", Expr::and(is_idle.into_iter().chain(is_due.clone())));
    let address = module.signal("scrub_address_q", ports.address.ty);

    module.section("");
    let next = if 1 << address.width() == depth {
        incremented(&address)
    } else {
        address.is(depth - 1).choose(Expr::number(address.ty, 0), incremented(&address))
    };
    ports.clocking.when(scrub.all()).cleared(module, &address, next);
    if let Some((timer, is_due)) = timer.zip(is_due) {
        let cases =
            [(scrub.all(), Expr::number(timer.ty, 0)), (is_due.inverted(), incremented(&timer))];
        ports.clocking.cleared(module, &timer, Expr::first_of(cases, timer.all()));
    }
    (scrub, address)
}

/// Counts the two kinds of error, and notes the `address` of either.
pub fn error_log(module: &mut Module, ports: &Ports, errors: [&Signal; 2], address: &Signal) {
    module.section("An error in the cycle of a clear is the first of the new count.");
    let mut shown = Vec::new();
    for (error, port) in
        errors.into_iter().zip([&ports.corrected_count, &ports.uncorrectable_count])
    {
        let count = module.signal(&format!("{}_count_q", error.name), port.ty);
        let is_full = count.equals(&Bits::ones(count.width()), Radix::Hex);
        let cases = [
            (Expr::and([ports.clear.all(), error.all()]), Expr::number(count.ty, 1)),
            (ports.clear.all(), Expr::number(count.ty, 0)),
            (Expr::and([error.all(), is_full.inverted()]), incremented(&count)),
        ];
        ports.clocking.cleared(module, &count, Expr::first_of(cases, count.all()));
        shown.push((port, count));
    }
    let noted = module.signal("error_address_q", address.ty);
    ports.clocking.when(Expr::or(errors.map(Signal::all))).cleared(module, &noted, address.all());
    shown.push((&ports.error_address, noted));
    module.section("");
    shown.iter().for_each(|(port, register)| module.assign(port.all(), register.all()));
}
