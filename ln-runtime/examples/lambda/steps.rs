//! The limit on work.

/// The steps that are left. A step visits or makes one node.
///
/// A limit on beta reductions alone would bound neither time nor memory: a hundred of them can
/// describe a normal form with 2^100 nodes.
pub struct Steps(pub u64);

#[derive(Debug, PartialEq)]
pub struct OutOfSteps;

impl Steps {
    pub fn spend(&mut self, steps: u64) -> Result<(), OutOfSteps> {
        self.0 = self.0.checked_sub(steps).ok_or(OutOfSteps)?;
        Ok(())
    }
}
