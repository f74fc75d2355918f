use ln_runtime::prelude::*;

#[derive(Clone, Copy, PermType, LocallyNameless)]
#[repr(C, packed)]
struct Packed(u8, Name);

fn main() {}
