#![no_main]

aqala_fuzz::target!("map_pack");
