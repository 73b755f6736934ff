// A review as release 0.2 left it in a browser: one decision on a file that is no longer in hand.
((request) => {
  request.onupgradeneeded = () => ["job", "decisions"].forEach((name) => request.result.createObjectStore(name));
  request.onsuccess = () => {
    const writing = request.result.transaction("decisions", "readwrite"), key = JSON.stringify(["John Smith", "name", "", "", "Creator"]);
    writing.objectStore("decisions").put([key, { decision: "n00000001", label: "Smith, John, 1580-1631" }], ["names.csv/27/1700000000000", key]);
    writing.oncomplete = () => { document.body.dataset.stored = "true"; };
  };
})(indexedDB.open("authrecon /", 1))
