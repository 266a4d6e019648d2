// The scatter plot of two contestants' times, on logarithmic axes. A canvas stays quick with 100,000 points.

const scatter = (() => {
  const SIZE = 480;
  // Distances from the lower left corner: the axes, the time limit, and the line of unsolved problems.
  const [NEAR, LIMIT, UNSOLVED] = [52, 402, 448];
  const COLOURS = { sat: "#0072b2", unsat: "#d55e00" };
  const FLOOR = Math.min(0.001, data.timeout / 10);

  const canvas = byId("scatter");
  const pen = canvas.getContext("2d");
  let shown = [];
  let points = [];

  function place(seconds) {
    if (seconds === Infinity) return UNSOLVED;
    const share = Math.log(Math.max(seconds, FLOOR) / FLOOR) / Math.log(data.timeout / FLOOR);
    return NEAR + Math.min(share, 1) * (LIMIT - NEAR);
  }

  function line(x1, y1, x2, y2, colour) {
    pen.strokeStyle = colour;
    pen.beginPath();
    pen.moveTo(x1, SIZE - y1);
    pen.lineTo(x2, SIZE - y2);
    pen.stroke();
  }

  // Writes beside each axis, `along` it and `away` from the edge of the canvas.
  function label(acrossText, upText, along, away) {
    pen.fillText(acrossText, along, SIZE - away);
    pen.save();
    pen.translate(away, SIZE - along);
    pen.rotate(-Math.PI / 2);
    pen.fillText(upText, 0, 0);
    pen.restore();
  }

  function drawAxes(acrossName, upName) {
    Object.assign(pen, { font: "12px sans-serif", textAlign: "center", textBaseline: "middle", fillStyle: "#1c2330" });
    const ticks = [[NEAR, ""], [LIMIT, `${data.timeout}`], [UNSOLVED, "unsolved"]];
    for (let power = -2; place(10 ** power) < LIMIT - 24; power++) {
      ticks.push([place(10 ** power), `${Number(`1e${power}`)}`]);
    }
    for (const [at, text] of ticks) {
      line(at, NEAR, at, UNSOLVED, "#e3e7ee");
      line(NEAR, at, UNSOLVED, at, "#e3e7ee");
      label(text, text, at, NEAR - 14);
    }
    line(NEAR, NEAR, LIMIT, LIMIT, "#9aa4b4");
    line(NEAR, LIMIT, LIMIT, LIMIT, "#9aa4b4");
    line(LIMIT, NEAR, LIMIT, LIMIT, "#9aa4b4");
    label(`${acrossName}, seconds`, `${upName}, seconds`, (NEAR + LIMIT) / 2, 14);
  }

  function drawPoints() {
    const radius = points.length > 5000 ? 1 : 2;
    pen.globalAlpha = 0.6;
    for (const { x, y, cells } of points) {
      pen.fillStyle = COLOURS[labelOf(cells.find(isSolved))];
      pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
    }
  }

  function draw() {
    const pair = [byId("across").value, byId("up").value];
    const [acrossName, upName] = pair.map((index) => data.contestants[index]);
    points = [];
    const wins = [0, 0];
    for (const problem of shown) {
      const cells = pair.map((index) => problem.cells[index]);
      const [across, up] = cells.map(timeOf);
      if (Math.min(across, up) < Infinity) points.push({ x: place(across), y: SIZE - place(up), problem, cells });
      if (across !== up) wins[across < up ? 0 : 1]++;
    }
    canvas.width = canvas.height = SIZE * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    drawAxes(acrossName, upName);
    drawPoints();
    const [acrossWins, upWins] = wins.map(formatCount);
    byId("tally").textContent = `${acrossName} is ahead on ${acrossWins} problems, ${upName} on ${upWins}.`;
  }

  function pointAt(event) {
    const scale = SIZE / canvas.clientWidth;
    let nearest = 8;
    let pointed;
    for (const point of points) {
      const distance = Math.abs(point.x - event.offsetX * scale) + Math.abs(point.y - event.offsetY * scale);
      if (distance < nearest) [nearest, pointed] = [distance, point];
    }
    byId("pointed").textContent = pointed ? `${pointed.problem.name}: ${pointed.cells.map(describe).join(" against ")}` : "";
  }

  for (const select of [byId("across"), byId("up")]) {
    addContestants(select);
    select.addEventListener("change", draw);
  }
  byId("up").selectedIndex = data.contestants.length - 1;
  canvas.addEventListener("mousemove", pointAt);

  return {
    show(selection) {
      shown = selection;
      if (data.contestants.length > 0) draw();
    },
  };
})();
