//! VSIDS: a heap of the variables that took part in conflicts, the most recently active first.

const ABSENT: u32 = u32::MAX;
const DECAY: f64 = 0.93;
const RESCALE_ABOVE: f64 = 1e100;

pub(super) struct Order {
    activity: Vec<f64>,
    heap: Vec<u32>,
    positions: Vec<u32>,
    increment: f64,
}

impl Order {
    pub fn new() -> Order {
        Order { activity: Vec::new(), heap: Vec::new(), positions: Vec::new(), increment: 1.0 }
    }

    pub fn add_var(&mut self) {
        self.activity.push(0.0);
        self.positions.push(ABSENT);
    }

    pub fn bump(&mut self, var: usize) {
        self.activity[var] += self.increment;
        if self.positions[var] != ABSENT {
            self.sift_up(self.positions[var] as usize, var as u32);
        }
    }

    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > RESCALE_ABOVE {
            self.increment /= RESCALE_ABOVE;
            self.activity.iter_mut().for_each(|activity| *activity /= RESCALE_ABOVE);
        }
    }

    /// Offers an unassigned variable for decisions, if it has ever been bumped.
    #[inline]
    pub fn offer(&mut self, var: usize) {
        if self.activity[var] > 0.0 && self.positions[var] == ABSENT {
            self.heap.push(var as u32);
            self.sift_up(self.heap.len() - 1, var as u32);
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        let top = *self.heap.first()?;
        let last = self.heap.pop()?;
        self.positions[top as usize] = ABSENT;
        if last != top {
            self.sift_down(last);
        }
        Some(top as usize)
    }

    fn precedes(&self, left: u32, right: u32) -> bool {
        self.activity[left as usize] > self.activity[right as usize]
    }

    fn place(&mut self, position: usize, var: u32) {
        self.heap[position] = var;
        self.positions[var as usize] = position as u32;
    }

    fn sift_up(&mut self, mut position: usize, var: u32) {
        while position > 0 && self.precedes(var, self.heap[(position - 1) / 2]) {
            self.place(position, self.heap[(position - 1) / 2]);
            position = (position - 1) / 2;
        }
        self.place(position, var);
    }

    fn sift_down(&mut self, var: u32) {
        let mut position = 0;
        while 2 * position + 1 < self.heap.len() {
            let mut child = 2 * position + 1;
            if child + 1 < self.heap.len() && self.precedes(self.heap[child + 1], self.heap[child]) {
                child += 1;
            }
            if !self.precedes(self.heap[child], var) {
                break;
            }
            self.place(position, self.heap[child]);
            position = child;
        }
        self.place(position, var);
    }
}
