ln_runtime::container! {
    Lists<T> for Vec<T>;
    items = |list| list.iter();
}

fn main() {}
