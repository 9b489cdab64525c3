//! The async proxies. Their members are declared in `interfaces`.

use crate::object::Object;

proxies!();
