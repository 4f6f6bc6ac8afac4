//! A RAM that stores codewords.
//!
//! A word that is fetched at one edge is rewritten at the next or not at all, and no request is
//! taken at that edge. So a rewrite is never stale, and no edge both reads and writes.

mod ports;
mod upkeep;

use itertools::{Itertools, chain};

use self::ports::Ports;
use super::codec::Codec;
use crate::bits::Bits;
use crate::code::block::BlockCode;
use crate::error::Result;
use crate::ir::{Access, Comparison, Expr, Memory, Module, Radix, Signal, Statement, Type};
use crate::spec::Spec;
use crate::spec::ram::RamSpec;
use crate::text::count;

pub fn build(spec: &Spec, code: &BlockCode, codec: &Codec) -> Result<Vec<Module>> {
    let Some(ram) = spec.ram else { return Ok(Vec::new()) };
    let [data, word] = [0, 1].map(|port| codec.encoder.ports[port].signal.ty);
    let summary = format!("A RAM of {}, each stored as a codeword.", count(ram.depth, "word"));
    let mut module = Module::new(format!("{}_ram", spec.name), &summary);
    ports::explain(&mut module, ram);
    let ports = Ports::declare(&mut module, ram, spec.reset, data, word);
    let ready = module.signal("ready", Type::Bit);
    let fetched = module.signal("fetched_q", word);

    let request = take_request(&mut module, &ports, ram, &ready);
    let pending = remember(&mut module, &ports, &request);
    let checked = check(&mut module, &ports, codec, &fetched, &pending);
    let write = write_port(&mut module, &ports, codec, &request, &pending, &checked, &ready);

    module.section("No edge both reads and writes.");
    let empty = code.stored_word(&Bits::zeros(data.width()));
    module.push(Statement::Memory(Memory {
        name: "words".to_owned(),
        depth: ram.depth,
        clock: ports.clocking.clock.clone(),
        fill: Some(Expr::Constant(empty, Radix::Hex)),
        write,
        read: Access { enable: request.fetch.all(), address: request.address, word: fetched },
    }));
    let errors = [&checked.corrected, &checked.uncorrectable];
    upkeep::error_log(&mut module, &ports, errors, &pending.address);
    Ok(vec![module])
}

/// What happens at the coming edge.
struct Request {
    read: Signal,
    /// A write of a whole word.
    store: Signal,
    /// A write of some bytes.
    merge: Option<Signal>,
    scrub: Option<Signal>,
    /// The read port is used, at `address`.
    fetch: Signal,
    address: Signal,
    /// The fetched word is to be mended if it needs it.
    may_mend: Option<Expr>,
    /// Some addresses lie beyond the last word.
    may_miss: bool,
}

fn take_request(module: &mut Module, ports: &Ports, ram: RamSpec, ready: &Signal) -> Request {
    let scrubber = ram
        .scrub_interval
        .map(|interval| upkeep::scrubber(module, ports, ready, ram.depth, interval));
    module.section("The request that is taken at the coming edge.");
    let taken = module.define("taken", Expr::and([ports.request.all(), ready.all()]));
    let may_miss = 1 << ports.address.width() != ram.depth;
    let exists = may_miss.then(|| {
        let is_within = ports.address.all().compare_to_number(Comparison::AtMost, ram.depth - 1);
        module.define("in_range", is_within).all()
    });
    let read = module.define("reading", Expr::and([taken.all(), ports.write.all().inverted()]));
    let is_whole = ports.strobe.as_ref().map(|strobe| {
        module.define("all_bytes", strobe.equals(&Bits::ones(strobe.width()), Radix::Binary)).all()
    });
    let writes = |kind| Expr::and(chain!([taken.all(), ports.write.all()], exists.clone(), kind));
    let store = module.define("store", writes(is_whole.clone()));
    let merge = is_whole.map(|whole| module.define("merge", writes(Some(whole.inverted()))));

    let hit = Expr::and(chain!([read.all()], exists.clone()));
    let scrub = scrubber.as_ref().map(|(scrub, _)| scrub.clone());
    let others = chain!(&merge, &scrub).map(Signal::all);
    let fetch = module.define("fetch", Expr::or(chain!([hit.clone()], others)));
    let address = scrubber.map_or(ports.address.clone(), |(_, next)| {
        module.define("fetch_address", ports.request.all().choose(ports.address.all(), next.all()))
    });
    let menders =
        chain!(ram.write_back.then_some(hit), scrub.as_ref().map(Signal::all)).collect_vec();
    let may_mend = (!menders.is_empty()).then(|| Expr::or(menders));
    Request { read, store, merge, scrub, fetch, address, may_mend, may_miss }
}

/// What the last edge began.
struct Pending {
    awake: Signal,
    read: Signal,
    fetch: Signal,
    scrub: Option<Signal>,
    may_mend: Option<Signal>,
    address: Signal,
    merge: Option<Merge>,
    may_miss: bool,
}

struct Merge {
    active: Signal,
    data: Signal,
    strobe: Signal,
    inject: Signal,
}

fn remember(module: &mut Module, ports: &Ports, request: &Request) -> Pending {
    module.section("What the last edge began.");
    let mut flag = |name: &str, next: Expr| {
        let register = module.signal(name, Type::Bit);
        ports.clocking.cleared(module, &register, next);
        register
    };
    let awake = flag("awake_q", Expr::Level(true));
    let read = flag("reading_q", request.read.all());
    let fetch = flag("fetch_q", request.fetch.all());
    let scrub = request.scrub.as_ref().map(|scrub| flag("scrub_q", scrub.all()));
    let may_mend = request.may_mend.clone().map(|next| flag("may_mend_q", next));
    let active = request.merge.as_ref().map(|merge| flag("merge_q", merge.all()));

    module.section("");
    let mut copy = |name: &str, source: &Signal| ports.clocking.copy(module, name, source.all());
    let address = copy("address_q", &request.address);
    let merge = active.zip(ports.strobe.as_ref()).map(|(active, strobe)| Merge {
        active,
        data: copy("data_q", &ports.data_in),
        strobe: copy("strobe_q", strobe),
        inject: copy("inject_q", &ports.inject),
    });
    Pending { awake, read, fetch, scrub, may_mend, address, merge, may_miss: request.may_miss }
}

/// The fetched word's data, and its errors. Both flags are low if nothing was fetched.
struct Checked {
    data: Signal,
    corrected: Signal,
    uncorrectable: Signal,
}

fn check(
    module: &mut Module,
    ports: &Ports,
    codec: &Codec,
    fetched: &Signal,
    pending: &Pending,
) -> Checked {
    module.section("Check the fetched word.");
    let wires = module.instance_with_wires(&codec.decoder, "decoder", |_| fetched.all());
    let wire = |name: &str| {
        let found = wires.iter().find(|wire| *wire.name == format!("decoder_{name}"));
        found.expect("a decoder has data and two flags").clone()
    };
    module.section("");
    let [corrected, uncorrectable] = ["corrected", "uncorrectable"]
        .map(|name| module.define(name, Expr::and([pending.fetch.all(), wire(name).all()])));
    let data = wire("data");

    module.section(if pending.may_miss {
        "An address beyond the last word reads as 0."
    } else {
        ""
    });
    module.assign(ports.valid.all(), pending.read.all());
    let mut answer = data.all();
    if pending.may_miss {
        answer = pending.fetch.all().choose(answer, Expr::number(data.ty, 0));
    }
    module.assign(ports.data_out.all(), answer);
    for (port, flag) in [(&ports.corrected, &corrected), (&ports.uncorrectable, &uncorrectable)] {
        let was_requested = pending.scrub.as_ref().map(|scrub| scrub.all().inverted());
        module.assign(port.all(), Expr::and(chain!([flag.all()], was_requested)));
    }
    for wire in &wires {
        module.leave_unread(wire, &wire.name, "The RAM has no use for this output.");
    }
    Checked { data, corrected, uncorrectable }
}

/// Also drives `ready`.
fn write_port(
    module: &mut Module,
    ports: &Ports,
    codec: &Codec,
    request: &Request,
    pending: &Pending,
    checked: &Checked,
    ready: &Signal,
) -> Access {
    let merge = pending.merge.as_ref();
    let rewrites = merge.is_some() || pending.may_mend.is_some();
    module.section(if rewrites {
        "No request is taken while the fetched word is rewritten, so no newer write can be lost."
    } else {
        ""
    });
    let mend = pending.may_mend.as_ref().map(|may_mend| {
        module.define("mend", Expr::and([may_mend.all(), checked.corrected.all()])).all()
    });
    let reasons = chain!(merge.map(|merge| merge.active.all()), mend.clone());
    let busy = rewrites.then(|| module.define("busy", Expr::or(reasons)).all());
    module.assign(
        ready.all(),
        Expr::and(chain!([pending.awake.all()], busy.clone().map(Expr::inverted))),
    );
    module.assign(ports.ready.all(), ready.all());

    let [mut address, mut data, mut inject] =
        [&ports.address, &ports.data_in, &ports.inject].map(Signal::clone);
    if let Some(busy) = busy {
        let kept = merge.map_or(checked.data.clone(), |merge| merged(module, merge, &checked.data));
        module.section("");
        address = module
            .define("write_address", busy.clone().choose(pending.address.all(), address.all()));
        data = module.define("write_data", busy.choose(kept.all(), data.all()));
        let cases = chain!(
            merge.map(|merge| (merge.active.all(), merge.inject.all())),
            mend.clone().map(|mend| (mend, Expr::number(inject.ty, 0)))
        );
        inject = module.define("flips", Expr::first_of(cases, inject.all()));
    }
    module.section("");
    let encoded = module.instance_with_wires(&codec.encoder, "encoder", |_| data.all()).remove(0);

    module.section(
        merge.map_or("", |_| "Encoding an uncorrectable word again would hide its errors."),
    );
    let word = module.define("write_word", Expr::xor([encoded.all(), inject.all()]));
    let is_sound = checked.uncorrectable.all().inverted();
    let merges = merge.map(|merge| Expr::and([merge.active.all(), is_sound]));
    // Until its first edge, a synchronous reset has not cleared the registers.
    let reset = &ports.clocking.reset;
    let is_running = (!reset.asynchronous).then(|| reset.is_active().inverted());
    let wanted = Expr::or(chain!([request.store.all()], merges, mend));
    let enable = module.define("write_enable", Expr::and(chain!(is_running, [wanted])));
    Access { enable: enable.all(), address, word }
}

fn merged(module: &mut Module, merge: &Merge, old: &Signal) -> Signal {
    module.section("The new bytes, among the corrected old ones.");
    let merged = module.signal("merged", old.ty);
    for (index, strobe) in merge.strobe.bits().into_iter().enumerate() {
        let byte = |signal: &Signal| signal.gather(8 * index..8 * index + 8);
        let is_new = Expr::and([merge.active.all(), strobe]);
        module.assign(byte(&merged), is_new.choose(byte(&merge.data), byte(old)));
    }
    merged
}
