use plait_smt::{Answer, AnySort, Ratio, Solver, Sort, Term, Value};

fn assert(solver: &mut Solver, name: &str, arguments: &[&plait_smt::Expr]) {
    let formula = solver.build(name, arguments).and_then(Term::try_from).unwrap();
    solver.assert(&formula).unwrap();
}

#[test]
fn values_of_nested_sorts_are_built_and_read() -> Result<(), plait_smt::Error> {
    let mut solver = Solver::default();
    let fields = [("name", Sort::String.into()), ("flags", AnySort::BitVec(8)), ("share", AnySort::Real)];
    let user = solver.declare_datatype("User", &[("nobody", &[]), ("user", &fields)])?;
    let table = AnySort::array(Sort::Int, user.clone());
    let (users, seven, ada) = (solver.declare_expr("users", &table)?, solver.int(7), solver.string("ada")?);
    let (flags, share) = (solver.bit_vector(-1, 8)?, solver.real("1/3".parse::<Ratio>()?));
    let (record, nobody) = (solver.build("user", &[&ada, &flags, &share])?, solver.build("nobody", &[])?);
    let empty = solver.build_as("const", &table, &[&nobody])?;
    let filled = solver.build("store", &[&empty, &seven, &record])?;
    assert(&mut solver, "=", &[&users, &filled]);
    assert_eq!((solver.check(), users.sort()), (Answer::Sat, &table));

    let value = solver.expr_value(&users)?;
    let Value::Array { entries, .. } = &value else { panic!("{value}") };
    let [(Value::Int(index), Value::Datatype { constructor, fields, .. })] = &entries[..] else {
        panic!("{value}")
    };
    assert_eq!((index, constructor.as_str()), (&7.into(), "user"));
    assert_eq!(fields[1], Value::BitVec { value: 255.into(), width: 8 });
    assert_eq!(format!("{value}\n"), solver.execute("(eval users)"));
    Ok(())
}

#[test]
fn a_bound_variable_stays_free_outside_its_quantifier() -> Result<(), plait_smt::Error> {
    let mut solver = Solver::default();
    let node = solver.declare_sort("Node")?;
    solver.declare_function("label", std::slice::from_ref(&node), &Sort::String.into())?;
    let variable = solver.declare_expr("n", &node)?;
    let is_root = solver.parse(r#"(= (label n) "root")"#)?;
    let some_root = solver.exists(&[&variable], &is_root)?;
    solver.assert(&some_root)?;
    assert(&mut solver, "not", &[&is_root]);
    assert_eq!(solver.check(), Answer::Sat);
    let all_roots = solver.forall(&[&variable], &is_root)?;
    assert_eq!(solver.check_assuming(&[&all_roots])?, Answer::Unsat);
    Ok(())
}

#[test]
fn a_term_keeps_to_the_four_sorts() {
    let mut solver = Solver::default();
    assert_eq!(
        solver.parse("#b1").unwrap_err().to_string(),
        "a `Term` cannot have the sort (_ BitVec 1); an `Expr` can"
    );
    assert_eq!(solver.parse_expr("#b1").unwrap().sort(), &AnySort::BitVec(1));
    assert_eq!(
        solver.declare_expr("x", &AnySort::named("Nothing")).unwrap_err().to_string(),
        "unknown sort `Nothing`"
    );
    assert!(solver.bit_vector(0, 0).is_err() && solver.declare_sort("a|b").is_err());
}
