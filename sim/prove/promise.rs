//! Proves that a block code's model keeps its promise for all data. RTL that is proven equal to
//! the model then keeps it too.
//!
//! The encoder and the syndrome are affine, so what holds for zero and for each unit vector holds
//! for every data word, and an error's syndrome does not depend on the data.

use super::reference::Affine;
use crate::bits::Bits;
use crate::code::distance::Distance;
use crate::error::{Error, Result};
use crate::sim::model::{Codeword, LinearModel, Status};
use crate::text::count;

/// What was proven, as a phrase.
pub fn prove(model: &LinearModel) -> Result<String> {
    let (k, n) = (model.data_width(), model.code_width());
    let broken =
        |what: &str| Err(Error::internal(format!("the code does not keep its promise: {what}")));
    let comes_back = |data: &Bits, error: &Bits, status: Status| {
        let decoded = model.decode(&(&model.encode(data) ^ error));
        (decoded.status, &decoded.data) == (status, data)
    };
    if !Affine::probes(k).all(|data| comes_back(&data, &Bits::zeros(n), Status::Ok)) {
        return broken("a codeword does not decode to its data");
    }
    let (corrects, detects) = (model.corrects(), model.detects());
    if corrects == 1
        && !(0..n).all(|bit| comes_back(&Bits::zeros(k), &Bits::unit(n, bit), Status::Corrected))
    {
        return broken("a single error is not corrected");
    }
    // An error goes unflagged only if it is within `corrects` bits of a codeword.
    let encoder = Affine::of(k, |data| model.encode(data).gather(model.check_positions()))?;
    if Distance::of(&encoder.matrix.columns()).at_least <= corrects + detects {
        return broken("two codewords are too close");
    }
    Ok(match (corrects, detects) {
        (0, _) => format!("for all data, any error of up to {} is detected", count(detects, "bit")),
        (_, 1) => "for all data, any 1 wrong bit is corrected".to_owned(),
        (_, 2) => "for all data, any 1 wrong bit is corrected and any 2 are detected".to_owned(),
        _ => format!(
            "for all data, any 1 wrong bit is corrected and any 2 to {detects} are detected"
        ),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::Code;

    #[test]
    fn a_code_that_claims_too_much_is_caught() {
        let design =
            crate::Loader::new().parse("t.yaml", "{code: sec, data_width: 8}").unwrap().remove(0);
        let Code::Block(mut code) = design.code else { unreachable!() };
        assert_eq!(
            prove(&LinearModel::new(&code)).unwrap(),
            "for all data, any 1 wrong bit is corrected"
        );
        code.distance.at_least = 4;
        assert!(prove(&LinearModel::new(&code)).unwrap_err().message().contains("too close"));
    }
}
