//! The π-calculus with countable sums.
