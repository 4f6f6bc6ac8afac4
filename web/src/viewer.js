// Becomes the report or the sheet that the page around it sends.

// Only a sandboxed frame has no origin. Without this, any site could run a script as ours.
if (origin === "null") {
  addEventListener("message", ({ source, data }) => {
    if (source !== parent) return;
    document.open();
    document.write(data);
    document.close();
  });
}
