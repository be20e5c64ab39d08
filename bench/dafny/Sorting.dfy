// Searching and sorting arrays. A comment `bug:` holds a wrong form of its line.
predicate Sorted(a: array<int>, from: int, to: int)
  requires 0 <= from <= to <= a.Length
  reads a
{
  forall i, j :: from <= i < j < to ==> a[i] <= a[j]
}

method Search(a: array<int>, key: int) returns (at: int)
  requires Sorted(a, 0, a.Length)
  ensures 0 <= at ==> at < a.Length && a[at] == key
  ensures at < 0 ==> key !in a[..]
{
  var low, high := 0, a.Length;
  while low < high
    invariant 0 <= low <= high <= a.Length
    invariant key !in a[..low] && key !in a[high..]
  {
    var middle := (low + high) / 2;
    if a[middle] < key {
      low := middle + 1;
    } else if key < a[middle] {
      high := middle; // bug: high := middle - 1;
    } else {
      return middle;
    }
  }
  return -1;
}

method Least(a: array<int>, from: nat) returns (at: nat)
  requires from < a.Length
  ensures from <= at < a.Length && forall i :: from <= i < a.Length ==> a[at] <= a[i]
{
  at := from;
  var next := from + 1;
  while next < a.Length
    invariant from <= at < next <= a.Length
    invariant forall i :: from <= i < next ==> a[at] <= a[i]
  {
    if a[next] < a[at] { at := next; } // bug: if a[next] < a[from] { at := next; }
    next := next + 1;
  }
}

method Sort(a: array<int>)
  modifies a
  ensures Sorted(a, 0, a.Length) && multiset(a[..]) == old(multiset(a[..]))
{
  var done := 0;
  while done < a.Length
    invariant 0 <= done <= a.Length && Sorted(a, 0, done)
    invariant forall i, j :: 0 <= i < done <= j < a.Length ==> a[i] <= a[j]
    invariant multiset(a[..]) == old(multiset(a[..]))
  {
    var at := Least(a, done);
    a[done], a[at] := a[at], a[done]; // bug: a[done] := a[at];
    done := done + 1;
  }
}

method Reverse(a: array<int>)
  modifies a
  ensures forall i :: 0 <= i < a.Length ==> a[i] == old(a[a.Length - 1 - i])
{
  var low, high := 0, a.Length - 1;
  while low < high // bug: while low + 1 < high
    invariant 0 <= low <= high + 1 && low + high == a.Length - 1
    invariant forall i :: 0 <= i < low || high < i < a.Length ==> a[i] == old(a[a.Length - 1 - i])
    invariant forall i :: low <= i <= high ==> a[i] == old(a[i])
  {
    a[low], a[high] := a[high], a[low];
    low, high := low + 1, high - 1;
  }
}
