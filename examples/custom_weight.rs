//! The 200 m circle in which an insurer has the most money at stake, to the cent.
#![allow(clippy::print_stdout, reason = "an example shows its result")]

#[derive(Clone, Copy, Debug)]
struct Cents(u64);

impl maxrs::Weight for Cents {
    type Amount = i128;

    fn to_amount(self) -> i128 {
        self.0.into()
    }

    fn from_amount(amount: i128) -> Option<Self> {
        amount.try_into().ok().map(Self)
    }
}

struct Policy {
    address: &'static str,
    metres: [f64; 2],
    insured: Cents,
}

impl maxrs::Point for Policy {
    type Coordinate = f64;
    type Weight = Cents;

    fn position(&self) -> [f64; 2] {
        self.metres
    }

    fn weight(&self) -> Cents {
        self.insured
    }
}

fn main() -> Result<(), maxrs::Error> {
    let policies = [
        Policy {
            address: "1 Mill Lane",
            metres: [0.0, 0.0],
            insured: Cents(25_000_050),
        },
        Policy {
            address: "9 Mill Lane",
            metres: [310.0, 40.0],
            insured: Cents(41_000_025),
        },
        Policy {
            address: "2 Harbour Road",
            metres: [900.0, 0.0],
            insured: Cents(60_000_000),
        },
    ];
    let worst = maxrs::exact_max_crs(&policies, 200.0)?;
    let Cents(cents) = worst.weight();
    let addresses = worst.covered().iter().map(|&index| policies[index].address);
    println!(
        "{}.{:02} at {:?}",
        cents / 100,
        cents % 100,
        addresses.collect::<Vec<_>>()
    );
    Ok(())
}
