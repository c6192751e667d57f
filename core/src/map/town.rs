//! A made-up town, for the demo, drills and tests.

use fastrand::Rng;

use crate::geo::Position;

const BLOCK_METRES: f64 = 120.0;
const TREES: [&str; 12] =
    ["Acacia", "Cedar", "Elm", "Fig", "Juniper", "Maple", "Mulberry", "Olive", "Pine", "Poplar", "Walnut", "Willow"];
const TRADES: [&str; 10] =
    ["Bakers", "Coopers", "Dyers", "Fishers", "Masons", "Millers", "Potters", "Saddlers", "Tanners", "Weavers"];
const AMENITIES: [(&str, &str); 9] = [
    ("hospital", "Hospital"),
    ("school", "School"),
    ("marketplace", "Market"),
    ("clinic", "Clinic"),
    ("fire_station", "Fire Station"),
    ("pharmacy", "Pharmacy"),
    ("police", "Police Station"),
    ("fuel", "Fuel Station"),
    ("community_centre", "Hall"),
];

/// A seeded town as OpenStreetMap XML: a square of named streets of several classes, some one-way, with a roundabout
/// at `centre`, a river to its south that only some streets bridge, buildings and amenities.
///
/// The side is kept between 720 m and 20 km.
pub fn generate_town(centre: Position, side_metres: f64, seed: u64) -> String {
    let half = ((side_metres / BLOCK_METRES / 2.0).round() as i32).clamp(3, 83);
    let mut town = Town { centre, half, rng: Rng::with_seed(seed), xml: String::new(), last_id: 0, grid: Vec::new() };
    town.place_junctions();
    town.lay_streets();
    town.lay_river();
    town.build();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<osm version=\"0.6\" generator=\"aqala\">\n{}</osm>\n",
        town.xml
    )
}

/// Positions are in blocks east and north of the centre.
struct Town {
    centre: Position,
    half: i32,
    rng: Rng,
    xml: String,
    last_id: i64,
    grid: Vec<i64>,
}

impl Town {
    fn element(&mut self, name: &str, attributes: &str, children: &str, tags: &[(&str, &str)]) -> i64 {
        self.last_id += 1;
        let tags: String = tags.iter().map(|(key, value)| format!("<tag k=\"{key}\" v=\"{value}\"/>")).collect();
        self.xml += &format!("<{name} id=\"{}\"{attributes}>{children}{tags}</{name}>\n", self.last_id);
        self.last_id
    }

    fn node(&mut self, east: f64, north: f64, tags: &[(&str, &str)]) -> i64 {
        let at = self.centre.moved(east.atan2(north).to_degrees(), east.hypot(north) * BLOCK_METRES);
        self.element("node", &format!(" lat=\"{:.6}\" lon=\"{:.6}\"", at.lat, at.lon), "", tags)
    }

    fn way(&mut self, nodes: &[i64], tags: &[(&str, &str)]) {
        let nodes: String = nodes.iter().map(|id| format!("<nd ref=\"{id}\"/>")).collect();
        self.element("way", "", &nodes, tags);
    }

    fn jitter(&mut self, blocks: f64) -> f64 {
        (self.rng.f64() * 2.0 - 1.0) * blocks
    }

    /// The river runs between this row of junctions and the next to the north.
    fn south_bank(&self) -> i32 {
        -2 - self.half / 6
    }

    fn place_junctions(&mut self) {
        for row in -self.half..=self.half {
            for column in -self.half..=self.half {
                let (east, north) = (f64::from(column) + self.jitter(0.1), f64::from(row) + self.jitter(0.1));
                let node = match (column, row) {
                    (0, 0) => self.node(0.0, 0.0, &[("place", "town"), ("name", "Riverside")]),
                    _ => self.node(east, north, &[]),
                };
                self.grid.push(node);
            }
        }
    }

    fn junction(&self, column: i32, row: i32) -> i64 {
        self.grid[((row + self.half) * (2 * self.half + 1) + column + self.half) as usize]
    }

    fn lay_streets(&mut self) {
        // Anticlockwise from the east.
        let angles = (0..12).map(|step| f64::from(step * 30).to_radians());
        let ring: Vec<i64> = angles.map(|angle| self.node(0.15 * angle.cos(), 0.15 * angle.sin(), &[])).collect();
        let tags = [("highway", "primary"), ("junction", "roundabout"), ("name", "Central Circle")];
        self.way(&[ring.as_slice(), &ring[..1]].concat(), &tags);

        for runs_north in [false, true] {
            for line in -self.half..=self.half {
                let is_edge = line.abs() == self.half;
                let class = match line {
                    0 => "primary",
                    _ if line % 4 == 0 => "secondary",
                    _ if is_edge => "tertiary",
                    _ => "residential",
                };
                let name = street_name(runs_north, (line + self.half) as usize);
                for step in -self.half..self.half {
                    let mut ends = [step, step + 1]
                        .map(|along| if runs_north { self.junction(line, along) } else { self.junction(along, line) });
                    let arm = if runs_north { 3 } else { 0 };
                    match (line, step) {
                        (0, 0) => ends[0] = ring[arm],
                        (0, -1) => ends[1] = ring[arm + 6],
                        _ => {}
                    }
                    let mut tags = vec![("highway", class), ("name", name.as_str())];
                    if runs_north && step == self.south_bank() {
                        match class {
                            "residential" if line % 4 == 2 => tags = vec![("highway", "footway")],
                            "residential" => continue,
                            _ => {}
                        }
                        tags.push(("bridge", "yes"));
                    } else if class == "residential" && !runs_north && line > 0 && line % 2 == 1 {
                        tags.push(("oneway", if line % 4 == 1 { "yes" } else { "-1" }));
                    } else if class == "residential" && self.rng.u8(..10) == 0 {
                        tags.push(("surface", "unpaved"));
                    }
                    self.way(&ends, &tags);
                }
            }
        }
    }

    fn lay_river(&mut self) {
        let (middle, phase) = (f64::from(self.south_bank()) + 0.5, self.jitter(3.0));
        let easts: Vec<f64> = (-2 * self.half - 2..=2 * self.half + 2).map(|step| f64::from(step) / 2.0).collect();
        let [south, centre, north] = [-0.15, 0.0, 0.15].map(|side| -> Vec<i64> {
            easts.iter().map(|&east| self.node(east, middle + side + 0.12 * (east + phase).sin(), &[])).collect()
        });
        self.way(&centre, &[("waterway", "river"), ("name", "Reed River")]);
        let banks: Vec<i64> = south.iter().chain(north.iter().rev()).chain(&south[..1]).copied().collect();
        self.way(&banks, &[("natural", "water"), ("water", "river")]);
    }

    fn build(&mut self) {
        let south_bank = self.south_bank();
        let rows = (-self.half..self.half).filter(|&row| row != south_bank);
        let mut blocks: Vec<(i32, i32)> =
            rows.flat_map(|row| (-self.half..self.half).map(move |column| (column, row))).collect();
        // `Rng::shuffle` draws `usize`s, which differ between 32-bit and 64-bit devices.
        blocks.sort_by_cached_key(|_| self.rng.u32(..));
        let amenities = AMENITIES.len().max(blocks.len() / 20);
        for (index, (column, row)) in blocks.into_iter().enumerate() {
            for (plot, (east, north)) in [(0.3, 0.3), (0.7, 0.3), (0.3, 0.7), (0.7, 0.7)].into_iter().enumerate() {
                let (east, north) = (f64::from(column) + east, f64::from(row) + north);
                let (wide, deep) = (0.07 + self.jitter(0.03), 0.07 + self.jitter(0.03));
                let corners = [(-wide, -deep), (wide, -deep), (wide, deep), (-wide, deep)];
                let corners = corners.map(|(x, y)| self.node(east + x, north + y, &[]));
                let (kind, title) = AMENITIES[index % AMENITIES.len()];
                let name = format!("{} {title}", TREES[index % TREES.len()]);
                let tags = [("building", "yes"), ("amenity", kind), ("name", &name)];
                let tags = if plot == 0 && index < amenities { &tags[..] } else { &tags[..1] };
                self.way(&[corners.as_slice(), &corners[..1]].concat(), tags);
            }
        }
    }
}

fn street_name(runs_north: bool, index: usize) -> String {
    let (names, suffixes) = match runs_north {
        true => (TRADES.as_slice(), ["Road", "Way", "Row"]),
        false => (TREES.as_slice(), ["Street", "Avenue", "Lane"]),
    };
    let name = format!("{} {}", names[index % names.len()], suffixes[index / names.len() % suffixes.len()]);
    match index / (names.len() * suffixes.len()) {
        0 => name,
        round => format!("{name} {}", round + 1),
    }
}
