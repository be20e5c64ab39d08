(** * Datatypes

    The rules are proved once, for any [Datatype]. test/export/Inductives.v shows that inductive types are such:
    mutual, nested and parametric ones, and those that recurse through an array. *)

Require Import Model.

(** A value of any sort. *)
Definition Dynamic := {S : Sort & S}.
Definition dynamic {S : Sort} (x : S) : Dynamic := existT (fun S : Sort => S) S x.

(** A well-founded tree. A node may have a child for each index of an array, so no integer is its height. *)
Inductive Shape := shape_node (I : Sort) (children : I -> Shape).
Definition shape_leaf := shape_node Empty_set (fun i => match i with end).
Definition shape_branches (parts : list Shape) := shape_node nat (fun i => nth i parts shape_leaf).

Fixpoint shape_below (a b : Shape) : Prop :=
  match b with shape_node _ children => exists i, a = children i \/ shape_below a (children i) end.

(** [dt_tag] numbers the constructor that built a value, and [dt_fields] lists what it was given. The shape of a
    codatatype's value is a leaf. *)
Record Datatype := {
  dt_carrier :> Type;
  dt_constructors : Z;
  dt_tag : dt_carrier -> Z;
  dt_fields : dt_carrier -> list Dynamic;
  dt_shape : dt_carrier -> Shape;
  dt_tag_range : forall t, (0 <= dt_tag t < dt_constructors)%Z;
  dt_rebuilt : forall t u, dt_tag t = dt_tag u -> dt_fields t = dt_fields u -> t = u;
}.
Arguments dt_tag {_}.
Arguments dt_fields {_}.
Arguments dt_shape {_}.

(** ** The questions that rules fold *)

Definition dt_count {D : Datatype} (t : D) : Z := dt_constructors D.

Definition dt_tests {D : Datatype} (a : Prop) (k : Z) (t : D) : Prop := a <-> dt_tag t = k.

(** It says nothing of a value that another constructor built, so there a selector is unspecified. *)
Definition dt_field {D : Datatype} {S : Sort} (t : D) (k i : Z) (x : S) : Prop :=
  dt_tag t = k -> nth_error (dt_fields t) (Z.to_nat i) = Some (dynamic x).

Definition dt_copies {D : Datatype} (u t : D) : Prop := dt_tag t = dt_tag u -> dt_fields t = dt_fields u.

Definition dt_below {D E : Datatype} (x : D) (t : E) : Prop := shape_below (dt_shape x) (dt_shape t).

(** ** What the rules rest on *)

Lemma dynamic_injective (S : Sort) (x y : S) : dynamic x = dynamic y -> x = y.
Proof. apply inj_pair2. Qed.

Lemma dt_field_unique (D : Datatype) (S : Sort) (t : D) i (x y : S) :
  dt_field t (dt_tag t) i x -> dt_field t (dt_tag t) i y -> x = y.
Proof. intros X Y. apply dynamic_injective. specialize (X eq_refl). specialize (Y eq_refl). congruence. Qed.

Lemma shape_below_transitive a b c : shape_below a b -> shape_below b c -> shape_below a c.
Proof.
  intro ab. induction c as [I children IH]. intros [i [-> | bc]]; exists i; right; [exact ab | exact (IH i bc)].
Qed.

Lemma shape_below_child (I : Sort) (children : I -> Shape) i : shape_below (children i) (shape_node I children).
Proof. exists i. left. reflexivity. Qed.

Lemma shape_below_irreflexive a : ~ shape_below a a.
Proof.
  induction a as [I children IH]. intros [i [same | deeper]]; apply (IH i).
  - rewrite <- same at 2. apply shape_below_child.
  - exact (shape_below_transitive _ _ _ (shape_below_child I children i) deeper).
Qed.

(** ** For the inductive types of a query *)

Lemma shape_below_branch a parts : Exists (fun part => a = part \/ shape_below a part) parts ->
  shape_below a (shape_branches parts).
Proof. intro found. apply Exists_nth in found as (i & other & inside & found).
  exists i. rewrite (nth_indep _ _ other inside). exact found.
Qed.

Lemma dynamic_cons (S : Sort) (x y : S) (xs ys : list Dynamic) : dynamic x :: xs = dynamic y :: ys -> x = y /\ xs = ys.
Proof. intro same. split; [apply dynamic_injective|]; congruence. Qed.

(** Proves [dt_tag_range] and [dt_rebuilt], where the tag and the fields are defined by cases. *)
Ltac datatype_laws :=
  first
    [ solve [intros []; split; (discriminate || reflexivity)]
    | let tags := fresh in let fields := fresh in
      intros [] [] tags fields; try discriminate tags; cbn -[dynamic] in fields;
      repeat (apply dynamic_cons in fields; destruct fields as [-> fields]); reflexivity ].

Ltac shape_inside :=
  first [left; reflexivity | right; eexists; shape_inside].

(** Proves a question that [fold] answers with true, where selectors and testers are defined by cases. *)
Ltac datatype_question :=
  let by_cases t := first [solve [intros _; reflexivity] | destruct t; intro; (discriminate || reflexivity)] in
  lazymatch goal with
  | |- dt_tests _ _ ?t => unfold dt_tests; destruct t; cbn; split; intro; (easy || discriminate)
  | |- dt_field ?t _ _ _ => unfold dt_field; by_cases t
  | |- dt_copies _ ?t => unfold dt_copies; by_cases t
  | |- dt_below _ _ =>
    apply shape_below_branch; repeat first [apply Exists_cons_hd; shape_inside | apply Exists_cons_tl]
  end.
