// A stack in an array that grows. A comment `bug:` holds a wrong form of its line.
class Stack<T(0)> {
  ghost var Items: seq<T>
  ghost var Repr: set<object>
  var cells: array<T>
  var size: nat

  predicate Valid()
    reads this, Repr
  {
    this in Repr && cells in Repr && 0 < cells.Length && size <= cells.Length && Items == cells[..size]
  }

  constructor ()
    ensures Valid() && fresh(Repr - {this}) && Items == []
  {
    var first := new T[4];
    cells, size := first, 0;
    Items, Repr := [], {this, first};
  }

  method Top() returns (x: T)
    requires Valid() && Items != []
    ensures x == Items[|Items| - 1]
  {
    x := cells[size - 1]; // bug: x := cells[0];
  }

  method Grow()
    requires Valid()
    modifies Repr
    ensures Valid() && fresh(Repr - old(Repr)) && Items == old(Items) && size < cells.Length
  {
    var larger := new T[2 * cells.Length];
    forall i | 0 <= i < size { // bug: forall i | 0 < i < size {
      larger[i] := cells[i];
    }
    cells, Repr := larger, Repr + {larger};
  }

  method Push(x: T)
    requires Valid()
    modifies Repr
    ensures Valid() && fresh(Repr - old(Repr)) && Items == old(Items) + [x]
  {
    if size == cells.Length { Grow(); }
    cells[size] := x;
    size := size + 1;
    Items := Items + [x]; // bug: Items := [x] + Items;
  }

  method Pop() returns (x: T)
    requires Valid() && Items != []
    modifies Repr
    ensures Valid() && Repr == old(Repr) && Items + [x] == old(Items)
  {
    x := Top();
    size := size - 1;
    Items := Items[..size]; // bug: Items := Items[1..];
  }
}

method Swap(a: int, b: int) returns (c: int, d: int)
  ensures c == b && d == a
{
  var stack := new Stack<int>();
  stack.Push(a);
  stack.Push(b);
  assert stack.Items == [a, b];
  c := stack.Pop();
  assert (stack.Items + [c])[0] == a && (stack.Items + [c])[1] == b;
  d := stack.Top();
}
